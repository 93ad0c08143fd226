#!/usr/bin/env bash
# Fuzzes each reader and the certificate loader. It needs cargo-fuzz, and no nightly compiler.
#
#   scripts/fuzz.sh [SECONDS [TARGET...]]
set -euo pipefail
cd "$(dirname "$0")/.."

seconds=${1:-600}
targets=("${@:2}")
[ ${#targets[@]} -gt 0 ] || targets=(plain srs trs ari xml certificate ring)
if [ -z "${CYCTERM:-}" ]; then
  cargo build --release --locked
  CYCTERM=${CARGO_TARGET_DIR:-target}/release/cycterm
fi

for target in "${targets[@]}"; do
  corpus=fuzz/corpus/$target
  mkdir -p "$corpus"
  if [ "$target" = certificate ]; then
    split -l 1 crates/cycterm-proof/tests/checker/samples/version-1.jsonl "$corpus/sample-"
  elif [ "$target" = ring ]; then
    cp examples/rings/*.ring "$corpus"
  else
    for example in examples/*.txt; do
      "$CYCTERM" convert "$example" --to "$target" >"$corpus/$(basename "$example")"
    done
  fi
  # The project has no unsafe code for a sanitizer to watch. Overflow checks are on.
  cargo fuzz run --sanitizer none "$target" -- \
    -dict=fuzz/words.dict -max_total_time="$seconds" -max_len=2048 -timeout=10 -print_final_stats=1
done
