#!/usr/bin/env bash
# Installs the Python package with pip, into an environment of its own in the target folder, and tests it.
# It is a debug build, which shares the compiled solvers with `cargo test --workspace`.
#
#   scripts/test-python.sh [PYTEST FLAG...]
#   scripts/test-python.sh --prepare           only makes the environment
set -euo pipefail
cd "$(dirname "$0")/.."
environment=${CARGO_TARGET_DIR:-$PWD/target}/python

if ! cmp -s python/requirements-test.txt "$environment/requirements-test.txt"; then
  python3 -c 'import sys; sys.exit(sys.version_info < (3, 10))'
  python3 -m venv --clear "$environment"
  "$environment/bin/pip" install --quiet --requirement python/requirements-test.txt
  cp python/requirements-test.txt "$environment"
fi
[ "${1:-}" != --prepare ] || exit 0

PATH=$(cd "$environment/bin" && pwd):$PATH
MATURIN_PEP517_ARGS=--profile=dev pip install --quiet --no-build-isolation --force-reinstall .
pytest --quiet "$@"
