#!/usr/bin/env bash
# Measures the figures of docs/results.md. Run it on an otherwise idle machine; it resumes.
#
#   scripts/benchmark.sh TPDB OUT [PART...]
#
# TPDB is a checkout of the Termination Problem Database, as benchmarks/README.md describes it. The parts
# are cycles, strings, open, disguised, speed and formats. The environment may set
#   TIMEOUT   the seconds for a problem of cycles or strings (default: 10). With several limits, as in
#             TIMEOUT='1 10', there is a pass for each, and a later pass runs only what is still MAYBE
#   KNOWN     a table of known answers, as for `batch --known` (default: TPDB/competition.tsv, if it exists)
#   XTC       a checkout of the database in XML, for the part formats (default: TPDB/xtc, if it exists)
#   BASELINE  a second program, for the part speed
#   CYCTERM   the program (default: the release build)
set -euo pipefail

if [ $# -lt 2 ]; then
  echo "usage: $0 TPDB OUT [PART...]" >&2
  exit 2
fi
tpdb=$(cd "$1" && pwd)
out=$2
shift 2
lists=$(dirname "$0")/../benchmarks
cycterm=${CYCTERM:-$(dirname "$0")/../target/release/cycterm}
[ -n "${KNOWN:-}" ] || [ ! -e "$tpdb/competition.tsv" ] || KNOWN=$tpdb/competition.tsv
status=0
mkdir -p "$out"

paths() {
  grep -v '^#' "$lists/$1.txt"
}

# has_problems LIST: a figure for a part of a list would mislead, so a list is run whole or not at all.
has_problems() {
  local missing
  missing=$(paths "$1" | while read -r path; do [ -f "$tpdb/$path" ] || echo "${path%/*}"; done | sort -u | xargs)
  [ -n "$missing" ] || return 0
  echo "error: the list $1 is left out, since $tpdb lacks problems of $missing; see benchmarks/README.md" >&2
  status=1
  return 1
}

# run NAME LIST SECONDS [FLAG...]: the counts by family, and any conflict, go to OUT/NAME.txt.
run() {
  echo "$1 at $3 s" >&2
  "$cycterm" batch "$lists/$2.txt" --root "$tpdb" --out "$out/$1.jsonl" ${KNOWN:+--known "$KNOWN"} --jobs 2 \
    --timeout "$3" "${@:4}" >"$out/$1.txt" || { status=1 && cat "$out/$1.txt"; }
}

# table NAME...: a line for each of these runs, then the extremes of them all.
table() {
  (cd "$out" && awk '
    function field(name) {
      return match($0, "\"" name "\":\"?[^,\"]*") ? substr($0, RSTART + length(name) + 3, RLENGTH - length(name) - 3) : ""
    }
    function greater(a, b) { return a + 0 > b + 0 ? a : b }
    FNR == 1 { name[++run] = FILENAME; sub(/\.jsonl$/, "", name[run]) }
    {
      answer = substr(field("answer"), 2)
      count[run]++; count[run, answer]++
      if (answer ~ /YES|NO/ && field("seconds") + 0 <= 1) count[run, "quick"]++
      memory = greater(memory, field("peak_memory_kib"))
      longest = greater(longest, field("seconds"))
      check = greater(check, field("check_seconds"))
    }
    END {
      print "| Run | Problems | YES | NO | Settled | Within 1 s | ERROR |\n|---|---:|---:|---:|---:|---:|---:|"
      for (i = 1; i <= run; i++)
        printf "| %s | %d | %d | %d | %d | %d | %d |\n", name[i], count[i], count[i, "YES"], count[i, "NO"],
          count[i, "YES"] + count[i, "NO"], count[i, "quick"], count[i, "ERROR"]
      printf "Largest process: %d MiB. Longest run: %.1f s. Longest check: %.2f s.\n\n", memory / 1024, longest, check
    }' "${@/%/.jsonl}" </dev/null)
}

# settle MODE LIST...: the default search, whose proofs are kept. What stays open goes to OUT/MODE-maybe.txt.
settle() {
  local mode=$1 list seconds names=()
  for list in "${@:2}"; do
    if has_problems "$list"; then names+=("$mode-$list"); fi
  done
  [ ${#names[@]} -gt 0 ] || return 0
  for seconds in ${TIMEOUT:-10}; do
    for list in "${names[@]}"; do
      run "$list" "${list#*-}" "$seconds" --mode "$mode" --retry --certificates "$out/$list-proofs"
    done
    table "${names[@]}"
  done
  for list in "${names[@]}"; do
    sed -n 's/.*"problem":"\([^"]*\)","answer":"MAYBE".*/\1/p' "$out/$list.jsonl"
  done >"$out/$mode-maybe.txt"
}

# The median time of the problems that each program solves, with the programs taking turns.
speed() {
  local programs=("$cycterm" ${BASELINE:+"$BASELINE"}) problem index start
  rm -f "$out"/speed-[01]
  while read -r problem; do
    for index in "${!programs[@]}"; do
      start=${EPOCHREALTIME//[!0-9]/}
      "${programs[index]}" prove "$tpdb/$problem" --jobs 2 --timeout 1 >"$out/answer" 2>/dev/null
      start=$((${EPOCHREALTIME//[!0-9]/} - start))
      grep -qx MAYBE "$out/answer" || echo "$start" >>"$out/speed-$index"
    done
  done < <(paths standard-2015)
  for index in "${!programs[@]}"; do
    echo -n "${programs[index]}: "
    sort -n "$out/speed-$index" |
      awk '{ time[NR] = $1 } END { printf "%d solved, median %.1f ms\n", NR, time[int((NR + 1) / 2)] / 1000 }'
  done
}

# The rules of a problem, whatever their order and format.
rules_of() {
  "$cycterm" convert "$1" --to ari | sort
}

# Each problem must come back from each format.
round_trips() {
  local list file format rules same=0 renamed=0 chosen=()
  for list in standard-all relative-all monoids cycle; do
    if has_problems "$list"; then chosen+=("$lists/$list.txt"); fi
  done
  [ ${#chosen[@]} -gt 0 ] || return 0
  while read -r file; do
    rules=$(rules_of "$tpdb/$file")
    for format in srs trs ari xml plain; do
      "$cycterm" convert "$tpdb/$file" --to "$format" >"$out/converted" 2>"$out/warnings"
      if [ "$(rules_of "$out/converted")" = "$rules" ]; then
        same=$((same + 1))
      elif grep 'is written as' "$out/warnings"; then
        renamed=$((renamed + 1))
      else
        echo "DIFFERENT: $file as $format" && status=1
      fi
    done
  done < <(sort -u "${chosen[@]}")
  echo "$same round trips gave the same rules, and $renamed renamed a symbol"
}

# Each XTC file must be its ARI twin.
twins() {
  local xtc=${XTC:-$tpdb/xtc} file rules same=0
  [ -n "${XTC:-}" ] || [ -d "$xtc" ] || { echo "No XTC file is compared, since XTC is not set." && return; }
  while read -r file; do
    if rules=$(rules_of "$xtc/$file") && [ "$rules" = "$(rules_of "$tpdb/${file%.xml}.ari")" ]; then
      same=$((same + 1))
    else
      echo "DIFFERENT: $file" && status=1
    fi
  done < <(paths xtc)
  echo "$same XTC files read as their ARI twins"
}

# one LIST NAME SECONDS [FLAG...]
one() {
  has_problems "$1" || return 0
  run "$2" "$1" "${@:3}"
  table "$2"
}

[ $# -gt 0 ] || set -- cycles strings disguised speed formats
for part in "$@"; do
  case $part in
  cycles) settle cycle standard-2015 relative-2015 cycle later ;;
  strings) settle string standard-all relative-all monoids ;;
  open)
    one open-in-2025 open 60 --mode string --certified --coq
    [ ! -e "$out/open.txt" ] || sed -n '/^Coq/,$p' "$out/open.txt"
    ;;
  disguised) one standard-2015 disguised 1 --disguise 1 ;;
  speed) if has_problems standard-2015; then speed; fi ;;
  formats)
    round_trips
    twins
    ;;
  *)
    echo "unknown part: $part" >&2
    exit 2
    ;;
  esac
done
exit "$status"
