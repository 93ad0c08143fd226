#!/usr/bin/env bash
# Prints the licences of a package's dependencies. A build holds their code, so they ask to go with it.
#
#   scripts/licences.sh PACKAGE PLATFORM
set -euo pipefail
cd "$(dirname "$0")/.."

folders=$(cargo metadata --locked --format-version 1 --filter-platform "$2" |
  grep -o '"manifest_path":"[^"]*"' | cut -d'"' -f4 | sed 's|/Cargo.toml$||')
cargo tree --locked --package "$1" --target "$2" --edges normal,no-proc-macro --prefix none --format '{p} {l}' |
  grep -v '^cycterm' | sed 's/ (\*)$//' | sort -u |
  while read -r crate release licence; do
    printf '\n======== %s %s: %s\n' "$crate" "$release" "$licence"
    folder=$(grep -F "/$crate-${release#v}" <<<"$folders" | sed -n 1p)
    find "$folder" -type f \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' \) -exec cat {} +
  done
