#!/usr/bin/env bash
# Measures the figures of docs/results.md. Run it on an otherwise idle machine; it resumes.
#
#   scripts/benchmark.sh TPDB OUT [PART...]
#
# TPDB is a folder with the problems, the four lists and perhaps known.tsv. The parts are
# cycles, strings, transformations, matrices, disguised, alone, encodings, minute, batch
# and formats.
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
lists=(standard-2015 relative-2015 cycle later)
known=()
[ ! -e "$tpdb/known.tsv" ] || known=(--known "$tpdb/known.tsv")
status=0
mkdir -p "$out"

# run NAME LIST SECONDS [FLAG...]
run() {
  echo "== $1 at $3 s"
  "$cycterm" batch "$2" --out "$out/$1.jsonl" ${known[@]+"${known[@]}"} --jobs 2 --timeout "$3" "${@:4}" || status=1
}

# longer LIST FROM TO: gives the MAYBEs of the run at FROM seconds more time.
longer() {
  [ -e "$out/$1-$3.jsonl" ] || cp "$out/$1-$2.jsonl" "$out/$1-$3.jsonl"
  run "$1-$3" "$tpdb/$1.txt" "$3" --retry
}

# The problems of the standard list that the default schedule has not refuted, ICFP and others.
candidates() {
  grep -v '"answer":"NO"' "$out/standard-2015-10.jsonl" | cut -d'"' -f6 | sort |
    while read -r problem; do echo "$tpdb/$problem"; done >"$out/candidates"
  grep ICFP "$out/candidates" >"$out/icfp.txt"
  grep -v ICFP "$out/candidates" >"$out/others.txt"
}

# What batch adds to `prove`, and its own peak memory, on so many small problems.
cost_of_batch() {
  local folder=$out/small-$1 start batch peak=0 listed=0 now file
  mkdir -p "$folder"
  for ((i = 0; i < $1; i++)); do echo "(RULES a$i a$i -> a$i)" >"$folder/$i.srs"; done
  rm -f "$folder.jsonl"
  start=$(date +%s%N)
  "$cycterm" batch "$folder" --out "$folder.jsonl" >/dev/null &
  batch=$!
  while now=$(grep -s VmHWM "/proc/$batch/status"); do
    peak=${now//[!0-9]/}
    [ "$listed" != 0 ] || [ ! -s "$folder.jsonl" ] || listed=$peak
    sleep 0.05
  done
  wait "$batch"
  echo "batch on $1 problems: $((($(date +%s%N) - start) / $1 / 1000)) µs a problem, peak memory $listed KiB at the first row, $peak KiB at the end"
  start=$(date +%s%N)
  for file in "$folder"/*; do "$cycterm" prove "$file" >/dev/null; done
  echo "prove in a loop of the shell: $((($(date +%s%N) - start) / $1 / 1000)) µs a problem"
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

[ $# -gt 0 ] || set -- cycles strings transformations matrices disguised alone encodings minute batch formats
for part in "$@"; do
  case $part in
  cycles)
    for list in "${lists[@]}"; do
      run "$list-1" "$tpdb/$list.txt" 1
      longer "$list" 1 10
    done
    ;;
  minute) longer standard-2015 10 60 ;;
  formats) round_trips ;;
  batch)
    cost_of_batch 200
    cost_of_batch 20000
    ;;
  strings)
    run string-standard "$standard" 3 --shard 1/6 --mode string
    run string-relative "$tpdb/relative-2015.txt" 3 --mode string
    ;;
  transformations)
    run split "$standard" 2 --shard 1/6 --strategy split
    for strategy in shift rotate; do
      run "$strategy" "$standard" 0.5 --shard 1/6 --strategy "$strategy"
    done
    ;;
  matrices)
    candidates
    run matrix-others "$out/others.txt" 2 --strategy matrix
    run matrix-icfp "$out/icfp.txt" 0.1 --strategy matrix
    ;;
  disguised) run disguised "$standard" 1 --disguise 1 ;;
  alone)
    for strategy in tiling matrix match-bounds labelling circulation loop transport patterns morphism automata; do
      run "alone-$strategy" "$standard" 0.15 --shard 1/6 --strategy "$strategy"
    done
    ;;
  encodings)
    candidates
    for strategy in natural tropical arctic; do
      for encoding in unary binary; do
        run "$strategy-$encoding" "$out/others.txt" 0.25 --strategy "$strategy" --encoding "$encoding"
      done
    done
    ;;
  *)
    echo "unknown part: $part" >&2
    exit 2
    ;;
  esac
done
exit "$status"
