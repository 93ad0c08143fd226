#!/usr/bin/env bash
# Tries each way to install the committed sources, outside the checkout, on a problem that cycterm
# can settle. It installs nothing on the system, and takes about half an hour.
#
#   scripts/test-install.sh [PROBLEM]
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
chmod 755 "$work"
install -m 644 "${1:-$root/examples/binary-counter.txt}" "$work/problem"

# As root, the programs run as a user who owns nothing.
as_user=()
[ "$(id -u)" != 0 ] || as_user=(setpriv --reuid=65534 --regid=65534 --clear-groups)

settles() {
  local output
  output=$(cd / && ${as_user[@]+"${as_user[@]}"} env -i PATH=/usr/bin:/bin "$@" "$work/problem")
  grep -Ex 'YES|NO' <<<"${output%%$'\n'*}"
}

# Has Coq confirm an answer of the program $1. All ways share one cache, which starts empty.
confirms() {
  if ! command -v coqc >/dev/null; then
    echo "Left out: confirming with Coq (needs coqc)"
    return
  fi
  [ -d "$work/home" ] || install -d -m 777 "$work/home"
  settles "$1" prove --certified --certificate "$work/home/proof.json"
  (cd / && ${as_user[@]+"${as_user[@]}"} env -i PATH="$(dirname "$(command -v coqc)"):/usr/bin:/bin" HOME="$work/home" \
    "$1" check --coq "$work/problem" "$work/home/proof.json")
}

# try_tree PREFIX SOLVER
try_tree() {
  settles "$1/bin/cycterm" prove
  confirms "$1/bin/cycterm"
  settles "$2" --timeout=60 --category=SRS_Cycle
  [ "$("$2" --name)" = cycterm ]
  MANPATH=$1/share/man man cycterm-prove | grep -- --timeout >/dev/null
  (
    # shellcheck source=/dev/null
    . "$1/share/bash-completion/completions/cycterm"
    COMP_WORDS=(cycterm prove --mode cy) COMP_CWORD=3
    _cycterm cycterm cy --mode
    [ "${COMPREPLY[*]}" = cycle ]
  )
}

echo "== cargo install --git"
(cd "$work" && cargo install --quiet --locked --git "file://$root" --root "$work/cargo" cycterm)
settles "$work/cargo/bin/cycterm" prove
confirms "$work/cargo/bin/cycterm"

echo "== the archive"
"$root/scripts/package.sh" "$work/dist"
mkdir "$work/archive"
tar -C "$work/archive" --strip-components=1 -xzf "$work"/dist/*.tar.gz
try_tree "$work/archive" "$work/archive/bin/solver"

if command -v dpkg-shlibdeps >/dev/null; then
  echo "== the .deb"
  dpkg-deb --extract "$work"/dist/*.deb "$work/deb"
  try_tree "$work/deb/usr" "$work/deb/usr/libexec/cycterm/solver"
fi

# try_python NAME REQUIREMENT
try_python() {
  python3 -m venv "$work/$1"
  (cd / && "$work/$1/bin/pip" install --quiet "$2")
  # The user who owns nothing may not be able to reach this Python.
  local as_user=()
  settles "$work/$1/bin/cycterm" prove
  settles "$work/$1/bin/python" -c 'import cycterm, pathlib, sys; print(cycterm.prove(pathlib.Path(sys.argv[1])))'
}

echo "== pip install, from the clone and from git"
CARGO_TARGET_DIR=$work/pip-target try_python clone "$root"
CARGO_TARGET_DIR=$work/pip-target try_python git "git+file://$root"

echo "== the wheel"
"$root/scripts/wheel.sh" "" "$work/dist"
try_python wheel "$(echo "$work"/dist/*.whl)"

echo "== cargo package"
(cd "$root" && cargo package --quiet --locked --workspace --exclude cycterm-python)
echo "All ways to install work."
