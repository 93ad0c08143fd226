#!/usr/bin/env bash
# Measures the figures on Coq in docs/coq.md. Run it on two otherwise idle cores; it resumes.
#
#   scripts/benchmark-coq.sh TPDB OUT [RUN...]
#
# TPDB is as for scripts/benchmark.sh. The runs are standard, relative and cycle, which
# are in cycle mode, and strings. EVERY=N takes only every Nth problem, and TIMEOUT=S gives the search
# S seconds in place of 10. Give each such setting its own OUT.
set -euo pipefail

if [ $# -lt 2 ]; then
  echo "usage: $0 TPDB OUT [RUN...]" >&2
  exit 2
fi
tpdb=$(cd "$1" && pwd)
mkdir -p "$2"
out=$(cd "$2" && pwd)
shift 2
cycterm=${CYCTERM:-$(dirname "$0")/../target/release/cycterm}
status=0

# half RUN MODE I [FLAG...]: the batch on one of the two shards of a run.
half() {
  "$cycterm" batch "$out/$1.txt" --out "$out/$1-$3.jsonl" --shard "$3/2" --certificates "$out/$1-proofs" \
    --mode "$2" --certified --jobs 2 --timeout "${TIMEOUT:-10}" "${@:4}" >/dev/null
}

[ $# -gt 0 ] || set -- standard relative cycle strings
results=()
for run in "$@"; do
  case $run in
  standard | relative) list=$run-2015 mode=cycle ;;
  cycle) list=cycle mode=cycle ;;
  strings) list=standard-2015 mode=string ;;
  *)
    echo "unknown run: $run" >&2
    exit 2
    ;;
  esac
  folder=$tpdb awk -v every="${EVERY:-1}" '(NR - 1) % every == 0 { print ENVIRON["folder"] "/" $0 }' \
    "$(dirname "$0")/../benchmarks/$list.txt" >"$out/$run.txt"

  # The search uses both cores and Coq only one, so Coq checks the two halves at the same time.
  echo "== $run: searching"
  half "$run" "$mode" 1 || status=1
  half "$run" "$mode" 2 || status=1
  echo "== $run: confirming"
  half "$run" "$mode" 1 --coq &
  half "$run" "$mode" 2 --coq || status=1
  wait $! || status=1
  results+=("$out/$run-1.jsonl" "$out/$run-2.jsonl")
done

"$cycterm" report "${results[@]}" --strip "$tpdb" --problems-csv "$out/problems.csv" >"$out/report.txt" || status=1
# The counts of each run, any conflicts, and the section on Coq.
awk '/^(Gained and lost against .*|Errors)$/ || ($0 == "" && !in_coq) { hidden = 1 }
  /^Confirmed by Coq$/ { print ""; hidden = 0; in_coq = 1 }
  /^CONFLICT/ || (!hidden && !/^any /)' "$out/report.txt"
exit "$status"
