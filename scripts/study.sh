#!/usr/bin/env bash
# Reruns the experiments of the paper's Tables 1 to 3 with cycterm's own provers. It resumes.
#
#   scripts/study.sh STANDARD RELATIVE OUT [FLAG...]
#
# STANDARD and RELATIVE are folders of problems, or .txt lists. The flags go to each batch or
# submit, as in `--jobs 4 -- --partition=long`. The environment may set
#   TIMEOUT  the seconds for each problem and row (default: 300)
#   SHARDS   to submit each row to Slurm in so many shards; run the script again when the jobs
#            have ended, to submit what is missing and to write the tables
#   ROOT     the folder that the paths in the lists start from (default: that of the list)
#   CYCTERM  the program (default: the release build)
set -euo pipefail

if [ $# -lt 3 ]; then
  echo "usage: $0 STANDARD RELATIVE OUT [FLAG...]" >&2
  exit 2
fi
standard=$1 relative=$2 out=$3 extra=("${@:4}")
cycterm=${CYCTERM:-$(dirname "$0")/../target/release/cycterm}
timeout=${TIMEOUT:-300}
[ -z "${ROOT:-}" ] || extra=(--root "$ROOT" ${extra[@]+"${extra[@]}"})
status=0

# row NAME PROBLEMS [FLAG...]: adds a run to the current table.
row() {
  local results=$out/$table/$1
  local flags=(--timeout "$timeout" --certificates "$out/certificates/$table/$1" "${@:3}" ${extra[@]+"${extra[@]}"})
  echo "== $table: $1"
  mkdir -p "$out/$table"
  if [ -n "${SHARDS:-}" ]; then
    "$cycterm" submit "$2" --out "$results" --shards "$SHARDS" "${flags[@]}"
    compgen -G "$results/*.jsonl" >/dev/null || { echo "No result yet."; return; }
  else
    results+=.jsonl
    "$cycterm" batch "$2" --out "$results" "${flags[@]}" >/dev/null
  fi
  runs+=("$results")
}

# report [FLAG...]: writes the current table for the whole time, and for the first 60 s of it.
report() {
  local name=$out/$table
  [ ${#runs[@]} -gt 0 ] || return 0
  "$cycterm" report "${runs[@]}" "$@" --html "$name.html" --latex "$name.tex" --csv "$name.csv" >"$name.txt" || status=1
  "$cycterm" report "${runs[@]}" "$@" --within 60 >"$name-60s.txt" 2>/dev/null || status=1
  sed '/^$/,$d' "$name.txt"
}

by_technique() {
  table=$1 runs=()
  row combination "$2"
  for strategy in split rotate shift matrix; do
    row "$strategy" "$2" --strategy "$strategy"
  done
  row matrix-and-match-bounds "$2" --strategy matrix,match-bounds
  row loop "$2" --strategy loop
  row string-loop "$2" --strategy loop --mode string
  report
}

# The files of the standard problems, one a line, relative to $base.
standard_files() {
  if [ -d "$standard" ]; then
    (cd "$standard" && find -L . -type f \( -iname '*.ari' -o -iname '*.srs' -o -iname '*.trs' -o -iname '*.xml' \
      -o \( -iname '*.txt' -exec grep -qe '->' -e '→' {} \; \) \) -print)
  else
    tr -d '\r' <"$standard" | grep -Ev '^\s*(#|$)'
  fi
}

# The string prover on the plain and on the relative form of each transformation.
by_form() {
  table=$1 runs=()
  local base=$standard strips=() form folder file target
  [ -d "$standard" ] || base=${ROOT:-$(dirname "$standard")}
  for form in {split,rotate,shift}{,-relative}; do
    folder=$out/transformed/$form
    local flags=(--to ari)
    [ "$form" = "${form%-relative}" ] || flags+=(--relative)
    while read -r file; do
      target=$folder/${file//..\//}
      target=${target%.ari}.ari
      [ ! -e "$target" ] || continue
      mkdir -p "$(dirname "$target")"
      [[ $file = /* ]] || file=$base/$file
      # A problem that cannot be transformed leaves an empty file, and so an ERROR row.
      "$cycterm" transform "${form%-relative}" "${flags[@]}" -- "$file" >"$target.part" || true
      mv "$target.part" "$target"
    done < <(standard_files)
    row "$form" "$folder" --mode string
    strips+=(--strip "${folder#./}")
  done
  report "${strips[@]}"
}

by_technique table-1 "$standard"
by_technique table-2 "$relative"
by_form table-3
exit "$status"
