#!/usr/bin/env bash
# Measures the figures of docs/results.md. Run it on an otherwise idle machine; it resumes.
#
#   scripts/benchmark.sh TPDB OUT [PART...]
#
# TPDB is a folder with the problems, their lists and perhaps competition.tsv. The parts are cycles,
# strings, disguised, speed and formats. TIMEOUT=S gives the first two S seconds in place of 10, and then
# runs only the problems that were MAYBE with less. The part speed needs a second program in BASELINE.
set -euo pipefail

if [ $# -lt 2 ]; then
  echo "usage: $0 TPDB OUT [PART...]" >&2
  exit 2
fi
tpdb=$(cd "$1" && pwd)
out=$2
shift 2
cycterm=${CYCTERM:-$(dirname "$0")/../target/release/cycterm}
standard=$tpdb/standard-2015.txt
known=()
[ ! -e "$tpdb/competition.tsv" ] || known=(--known "$tpdb/competition.tsv")
status=0
mkdir -p "$out"

# run NAME LIST SECONDS [FLAG...]
run() {
  echo "== $1 at $3 s"
  "$cycterm" batch "$2" --out "$out/$1.jsonl" ${known[@]+"${known[@]}"} --jobs 2 --timeout "$3" "${@:4}" || status=1
}

# main MODE LIST: a run of the default search, whose proofs are kept.
main() {
  run "$1-$2" "$tpdb/$2.txt" "${TIMEOUT:-10}" --mode "$1" --retry --certificates "$out/$1-$2-proofs"
}

# The median time of the problems that each program solves, with the two taking turns.
side_by_side() {
  local programs=("$cycterm" "$BASELINE") problem index start
  rm -f "$out"/speed-[01]
  while read -r problem; do
    for index in 0 1; do
      start=${EPOCHREALTIME//[!0-9]/}
      "${programs[index]}" prove "$tpdb/$problem" --jobs 2 --timeout 1 >"$out/answer"
      start=$((${EPOCHREALTIME//[!0-9]/} - start))
      grep -qx MAYBE "$out/answer" || echo "$start" >>"$out/speed-$index"
    done
  done <"$standard"
  for index in 0 1; do
    echo -n "${programs[index]}: "
    sort -n "$out/speed-$index" |
      awk '{ time[NR] = $1 } END { printf "%d solved, median %.1f ms\n", NR, time[int((NR + 1) / 2)] / 1000 }'
  done
}

# The rules of a problem, whatever their order and format.
rules_of() {
  "$cycterm" convert "$1" --to ari | sort
}

# Each problem must come back from each format, and each XTC file must be its ARI twin.
round_trips() {
  local file format rules same=0 renamed=0 twins=0
  while read -r file; do
    rules=$(rules_of "$file")
    for format in srs trs ari xml plain; do
      "$cycterm" convert "$file" --to "$format" >"$out/converted" 2>"$out/warnings"
      if [ "$(rules_of "$out/converted")" = "$rules" ]; then
        same=$((same + 1))
      elif grep 'is written as' "$out/warnings"; then
        renamed=$((renamed + 1))
      else
        echo "DIFFERENT: $file as $format" && status=1
      fi
    done
  done < <(find "$tpdb" -name '*.ari')
  while read -r file; do
    twins=$((twins + 1))
    [ "$(rules_of "$tpdb/xtc/$file")" = "$(rules_of "$tpdb/${file%.xml}.ari")" ] || { echo "DIFFERENT: $file" && status=1; }
  done < <(cd "$tpdb/xtc" && find . -name '*.xml')
  echo "$same round trips gave the same rules, and $renamed renamed a symbol; $twins twins were compared"
}

[ $# -gt 0 ] || set -- cycles strings disguised formats
for part in "$@"; do
  case $part in
  cycles) for list in standard-2015 relative-2015 cycle later; do main cycle "$list"; done ;;
  strings) for list in standard-all relative-all monoids; do main string "$list"; done ;;
  disguised) run disguised "$standard" 1 --disguise 1 ;;
  speed) side_by_side ;;
  formats) round_trips ;;
  *)
    echo "unknown part: $part" >&2
    exit 2
    ;;
  esac
done
exit "$status"
