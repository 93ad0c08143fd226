#!/usr/bin/env bash
# Measures the figures of docs/rings.md. Run it on an otherwise idle machine.
#
#   scripts/benchmark-rings.sh PROTOCOLS [PART...]
#
# PROTOCOLS is a folder with tables NAME.json, and small-rings.tsv from a brute-force search. Its
# columns are the name, the size, the numbers of rings and of legitimate ones, a ring or - for each
# of escape, deadlock and livelock, and the most moves. The parts are all, sizes, large and campaign.
set -euo pipefail

if [ $# -lt 1 ]; then
  echo "usage: $0 PROTOCOLS [PART...]" >&2
  exit 2
fi
protocols=$(cd "$1" && pwd)
parts=("${@:2}")
[ ${#parts[@]} -gt 0 ] || parts=(all sizes large campaign)
cd "$(dirname "$0")/.."
cycterm=${CYCTERM:-target/release/cycterm}
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
TIMEFORMAT='%2R s, processor %2U + %2S s'
status=0

# Prints the answer for a file with its time and memory, and checks its certificate anew.
measure() {
  local took verdict
  rm -f "$work/proof.json"
  took=$({ time "$cycterm" ring "$@" --jobs 2 --stats --certificate "$work/proof.json" >"$work/out" 2>"$work/err"; } 2>&1)
  verdict=$(head -n 2 "$work/out" | paste -s -d ' ')
  [ ! -e "$work/proof.json" ] || verdict=$("$cycterm" check "$1" "$work/proof.json") || status=1
  printf '%-24s %s, %7s KiB  %s\n' "$(basename "$1" .json)" "$took" \
    "$(sed -n 's/.*"peak_memory_kib":\([0-9]*\).*/\1/p' "$work/err")" "$verdict"
}

compare_sizes() {
  local rows=0 agreed=0 name size rings legitimate escape deadlock livelock worst faults found
  while IFS=$'\t' read -r name size rings legitimate escape deadlock livelock worst; do
    faults=
    [ "$escape" = - ] || faults+="escape, "
    [ "$deadlock" = - ] || faults+="deadlock, "
    [ "$livelock" = - ] || faults+="livelock, "
    faults=${faults%, }
    found=$("$cycterm" ring "$protocols/$name.json" --size "$size" | grep -A 1 '^size  *rings' | tail -n 1 | xargs)
    rows=$((rows + 1))
    if [ "$found" = "$size $rings $legitimate ${faults:-none} $worst" ]; then
      agreed=$((agreed + 1))
    else
      echo "$name differs: $found, not $size $rings $legitimate ${faults:-none} $worst"
      status=1
    fi
  done < <(tail -n +2 "$protocols/small-rings.tsv")
  echo "--size agrees with $agreed of $rows rows"
}

for part in "${parts[@]}"; do
  case $part in
    all) for file in "$protocols"/*.json; do measure "$file" --timeout 10; done ;;
    sizes) compare_sizes ;;
    large) measure "$protocols/dijkstra-k-state-6.json" --size 9 ;;
    campaign) RING_CAMPAIGN=1000 cargo test --release --test rings -- --nocapture brute_force | cut -c 1-120 ;;
    *)
      echo "unknown part $part" >&2
      exit 2
      ;;
  esac
done
exit "$status"
