#!/usr/bin/env bash
# Builds a wheel for Python 3.10 and later that installs without a compiler. It publishes nothing.
#
#   scripts/wheel.sh [TARGET [OUT]]      (defaults: this machine's Rust target, dist)
#
# Zig compiles the C++ and links, so a wheel for Linux needs only glibc 2.17. For another target, such as
# aarch64-apple-darwin, Rust's standard library for it must be installed (`rustup target add TARGET`).
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
target=${1:-$(rustc -vV | sed -n 's/^host: //p')}
mkdir -p "${2:-$root/dist}"
out=$(cd "${2:-$root/dist}" && pwd)
cd "$root"

if ! { command -v maturin && python3 -m ziglang version; } >/dev/null 2>&1; then
  tools=${CARGO_TARGET_DIR:-$root/target}/wheel-tools
  python3 -m venv "$tools"
  "$tools/bin/pip" install --quiet 'maturin~=1.16' 'ziglang~=0.17.1'
  PATH=$(cd "$tools/bin" && pwd):$PATH
fi

licences=python/cycterm/THIRD-PARTY-LICENSES
trap 'rm -f "$licences"' EXIT
scripts/licences.sh cycterm-python "$target" >"$licences"

flags=(--release --zig --target "$target" --out "$out")
[[ $target != *-linux-gnu ]] || flags+=(--compatibility manylinux2014)
maturin build "${flags[@]}"
