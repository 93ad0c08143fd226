#!/usr/bin/env bash
# Measures large systems on strings, for docs/results.md. Run it on an otherwise idle machine.
#
#   scripts/benchmark-completions.sh OUT [FILE...]
#
# Without files it generates its systems in OUT, from SEED. Each line has the answer, the seconds of
# convert, prove, check, rendering all rules and the export to Coq, and the MiB of prove. With COQ=N it
# also has the seconds of `check --coq` for systems of up to N rules. It needs GNU time, and fails if a
# system is not settled within ten times the time of convert and half a second.
set -euo pipefail

if [ $# -lt 1 ]; then
  echo "usage: $0 OUT [FILE...]" >&2
  exit 2
fi
root=$(dirname "$0")/..
cycterm=${CYCTERM:-$root/target/release/cycterm}
out=$1
shift
mkdir -p "$out"
if [ $# = 0 ]; then
  cargo run --quiet --manifest-path "$root/Cargo.toml" -p cycterm-reference --example completions -- "$out" "${SEED:-1}"
  set -- "$out"/*.txt
fi

# Runs cycterm, and prints the seconds that it took, or a dash if it failed.
timed() {
  local start=${EPOCHREALTIME//[!0-9]/}
  if env time -f %M -o "$out/memory" "$cycterm" "$@" >"$out/output"; then
    awk -v us=$((${EPOCHREALTIME//[!0-9]/} - start)) 'BEGIN { printf "%.3f", us / 1e6 }'
  else
    echo -
  fi
}

line='%-28s %7s %6s %8s %8s %8s %8s %8s %6s %8s\n'
row() {
  # shellcheck disable=SC2059 # the format is the constant above
  printf "$line" "$@"
}

status=0
row system rules answer convert prove check render export MiB Coq
for file in "$@"; do
  rm -f "$out/proof.json"
  convert=$(timed convert "$file" --to srs)
  rules=$(grep -c -e '->' "$out/output")
  prove=$(timed prove "$file" --mode string --jobs 2 --timeout 10 --certificate "$out/proof.json")
  answer=$(head -n 1 "$out/output")
  memory=$(($(tail -n 1 "$out/memory") / 1024))
  check=- render=- export=- coq=-
  if [ -e "$out/proof.json" ]; then
    check=$(timed check "$file" "$out/proof.json" --mode string)
    render=$(timed render "$out/proof.json" --all-rules)
    export=$(timed render "$out/proof.json" --format coq)
    [ "$rules" -gt "${COQ:-0}" ] || coq=$(timed check "$file" "$out/proof.json" --mode string --coq)
  fi
  row "$(basename "$file" .txt)" "$rules" "$answer" "$convert" "$prove" "$check" "$render" "$export" "$memory" "$coq"
  [ "$check" != - ] && awk -v a="$convert" -v b="$prove" 'BEGIN { exit b > 10 * a + 0.5 }' || status=1
done
exit $status
