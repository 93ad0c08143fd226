#!/usr/bin/env bash
# Runs all tests that this machine can run, and says which it has left out.
set -euo pipefail
cd "$(dirname "$0")/.."

left_out=()
if scripts/test-python.sh --prepare; then
  # With the Python crate in the build, both kinds of test share the compiled solvers.
  PYO3_PYTHON=$(cd "${CARGO_TARGET_DIR:-target}" && pwd)/python/bin/python cargo test --locked --no-fail-fast --workspace
  scripts/test-python.sh
else
  cargo test --locked --no-fail-fast
  left_out+=("the Python package (needs Python 3.10 or later with venv, and the packages in python/requirements-test.txt)")
fi

command -v coqc >/dev/null || command -v rocq >/dev/null ||
  left_out+=("building the Coq library, and confirming proofs with it (needs Coq or Rocq)")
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
