#!/usr/bin/env bash
# Builds a release archive for this machine's platform, and a .deb where dpkg's tools are installed.
#
#   scripts/package.sh [OUT]      (default: dist)
set -euo pipefail
umask 022
root=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "${1:-$root/dist}"
out=$(cd "${1:-$root/dist}" && pwd)
cd "$root"

cargo build --release --locked
built=${CARGO_TARGET_DIR:-target}/release/cycterm
version=$("$built" --version | cut -d' ' -f2)
platform=$(rustc -vV | sed -n 's/^host: //p')
name=cycterm-$version-$platform
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

tree=$stage/$name
share=$tree/share
mkdir -p "$tree/bin" "$share"/{doc/cycterm/theories,bash-completion/completions,zsh/site-functions,fish/vendor_completions.d}
install -m 755 "$built" solver "$tree/bin"
strip "$tree/bin/cycterm"
"$built" man "$share/man/man1"
"$built" completions bash >"$share/bash-completion/completions/cycterm"
"$built" completions zsh >"$share/zsh/site-functions/_cycterm"
"$built" completions fish >"$share/fish/vendor_completions.d/cycterm.fish"
cp -R README.md LICENSE benchmarks docs examples "$share/doc/cycterm"
(cd crates/cycterm-coq/theories && cp --parents ./*/*.v Makefile "$share/doc/cycterm/theories")
scripts/licences.sh cycterm "$platform" >"$share/doc/cycterm/THIRD-PARTY-LICENSES"
chmod -R u=rwX,go=rX "$tree"
tar -C "$stage" --owner=0 --group=0 -czf "$out/$name.tar.gz" "$name"
echo "$out/$name.tar.gz"

if ! command -v dpkg-shlibdeps >/dev/null; then
  echo "Left out: the .deb (needs dpkg-dev)" >&2
  exit
fi
deb=$stage/deb
mkdir -p "$deb/DEBIAN" "$stage/debian"
mv "$tree" "$deb/usr"
share=$deb/usr/share
# The name `solver` is too general for a system's PATH.
mkdir -p "$deb/usr/libexec/cycterm"
mv "$deb/usr/bin/solver" "$deb/usr/libexec/cycterm"
ln -s ../../bin/cycterm "$deb/usr/libexec/cycterm/cycterm"
mv "$share/zsh/site-functions" "$share/zsh/vendor-completions"
cp LICENSE "$share/doc/cycterm/copyright"
gzip -9n "$share"/man/man1/*
# dpkg-shlibdeps works only beside this file.
touch "$stage/debian/control"
depends=$(cd "$stage" && dpkg-shlibdeps -O deb/usr/bin/cycterm | sed 's/^shlibs:Depends=//')
architecture=$(dpkg --print-architecture)
cat >"$deb/DEBIAN/control" <<EOF
Package: cycterm
Version: $version
Architecture: $architecture
Maintainer: ${MAINTAINER:-The cycterm project}
Installed-Size: $(du -sk "$deb/usr" | cut -f1)
Depends: $depends
Suggests: coq
Section: math
Priority: optional
Description: prover of termination for cycle and string rewriting
 cycterm answers YES, NO or MAYBE for a rewrite system, with a proof that an
 exact checker has accepted.
EOF
dpkg-deb --root-owner-group --build "$deb" "$out/cycterm_${version}_$architecture.deb" >/dev/null
echo "$out/cycterm_${version}_$architecture.deb"
