#!/usr/bin/env bash
# Runs the tests of cycterm-coq with the Coq of a Debian suite: sid (the default) has the newest Rocq.
#
#   sudo scripts/test-rocq.sh [SUITE [ARGUMENT OF THE TESTS...]]
#
# It needs Linux, root and debootstrap. The suite is installed once, into a folder among the caches,
# and nothing else on the machine changes. Delete the folder to get the suite's latest packages.
set -euo pipefail
cd "$(dirname "$0")/.."

suite=${1:-sid}
[ $# = 0 ] || shift
root=${XDG_CACHE_HOME:-$HOME/.cache}/cycterm/debian/$suite

if [ "$(id -u)" != 0 ] || ! command -v debootstrap >/dev/null; then
  echo "This script needs root and debootstrap." >&2
  exit 2
fi

if [ ! -e "$root/ready" ]; then
  mkdir -p "$root"
  [ -x "$root/usr/bin/apt-get" ] || debootstrap --variant=minbase "$suite" "$root"
  DEBIAN_FRONTEND=noninteractive chroot "$root" apt-get install -y --no-install-recommends coq libcoq-stdlib
  # Rocq 9 has the old names only as an extra, so the tests do without them.
  [ ! -e "$root/usr/bin/rocq" ] || rm -f "$root"/usr/bin/coq{c,chk,dep,top}
  touch "$root/ready"
fi

tests=$(cargo test --locked -p cycterm-coq --lib --no-run --message-format=json |
  sed -n 's/.*"executable":"\([^"]*cycterm_coq-[^"]*\)".*/\1/p')
install "$tests" "$root/tests"
mkdir -p "$root$PWD"

# The mounts are private to this command, and end with it.
# shellcheck disable=SC2016
unshare --mount sh -ec '
  root=$1; shift
  mount --bind -o ro "$PWD" "$root$PWD"
  mount --rbind /dev "$root/dev"
  mount --rbind /proc "$root/proc"
  exec chroot "$root" env -i HOME=/root PATH=/usr/bin sh -ec "rocq --version 2>/dev/null || coqc --version; exec /tests \"\$@\"" sh "$@"
' sh "$root" "$@"
