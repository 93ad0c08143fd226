#!/usr/bin/env bash
# Runs all tests that this machine can run, and says which it has left out.
set -euo pipefail
cd "$(dirname "$0")/.."

cargo test --locked --no-fail-fast

left_out=()
command -v coqc >/dev/null || left_out+=("building the Coq library, and confirming proofs with it (needs coqc, of Coq 8.16)")
command -v pdflatex >/dev/null || left_out+=("compiling the LaTeX output (needs pdflatex)")

CHROMIUM=${CHROMIUM:-$(command -v chromium || command -v chromium-browser || true)}
if [ -n "$CHROMIUM" ] && command -v node >/dev/null && [ -d node_modules/playwright-core ]; then
  CHROMIUM=$CHROMIUM CYCTERM=${CARGO_TARGET_DIR:-target}/debug/cycterm node --test tests/browser/*.test.js
else
  left_out+=("the browser tests (need chromium, node and 'npm ci')")
fi

for part in ${left_out[@]+"${left_out[@]}"}; do
  echo "Left out: $part"
done
