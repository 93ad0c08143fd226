#!/usr/bin/env bash
# Measures the figures of docs/rings.md on the examples. Run it on an otherwise idle machine.
#
#   scripts/benchmark-rings.sh [PART...]
#
# The parts are questions, others, large and campaign. CYCTERM names the program, and TIMEOUT the
# seconds for each question. Every certificate is checked anew, and one that fails makes the script fail.
set -euo pipefail

parts=("$@")
[ ${#parts[@]} -gt 0 ] || parts=(questions others large campaign)
cd "$(dirname "$0")/.."
cycterm=${CYCTERM:-target/release/cycterm}
timeout=${TIMEOUT:-10}
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
TIMEFORMAT=%2R
status=0

# These are asked under every scheduler and fairness. Each is an example, with its constants.
protocols=(
  agreement agreement-by-copying alternation alternation-any-size colouring "colouring -D K=2"
  dijkstra-four-state "dijkstra-k-state -D K=3" "dijkstra-k-state -D K=6" dijkstra-three-state distance
  five-state-token-ring independent-set matching moving-borders odd-orientation one-bit-matching
  one-way-colouring sum-not-two three-bit-token-ring token-chain unison
)

# measure EXAMPLE [FLAG...] prints a line with the time, the memory and the answer, and sets `outcome`.
# The flags are for `ring` and `check`, and those in the array `search` for `ring` alone.
measure() {
  local file=examples/rings/$1.ring took answer
  rm -f "$work/proof.json"
  took=$({ time "$cycterm" ring "$file" "${@:2}" "${search[@]}" --jobs 2 --stats --certificate "$work/proof.json" \
    >"$work/out" 2>"$work/err"; } 2>&1) || { cat "$work/err" >&2 && exit 1; }
  answer=$(head -n 1 "$work/out")
  outcome=$answer
  ! grep -q 'may not be the least' "$work/out" || outcome=NO-NOT-LEAST
  [ "$answer" = YES ] || answer+=", $(sed -n 2p "$work/out")"
  if [ -e "$work/proof.json" ] && ! "$cycterm" check "$file" "$work/proof.json" "${@:2}" >/dev/null; then
    outcome=REJECTED answer+=", but its certificate is REJECTED" status=1
  fi
  printf '%6s s %7s KiB  %-72s %s\n' "$took" "$(sed -n 's/.*"peak_memory_kib":\([0-9]*\).*/\1/p' "$work/err")" "$*" "$answer"
}

questions() {
  local scheduler fairness protocol words summary=
  local -A seen
  for scheduler in central distributed synchronous; do
    for fairness in none weak random; do
      seen=([YES]=0 [NO]=0 [NO-NOT-LEAST]=0 [MAYBE]=0 [REJECTED]=0)
      for protocol in "${protocols[@]}"; do
        read -r -a words <<<"$protocol"
        measure "${words[@]}" --scheduler "$scheduler" --fairness "$fairness"
        seen[$outcome]=$((${seen[$outcome]} + 1))
      done
      summary+=$(printf '%-12s %-7s %2d of %d settled: %2d YES, %2d NO with the least size; %d other NO, %d MAYBE' \
        "$scheduler" "$fairness" $((seen[YES] + seen[NO])) ${#protocols[@]} \
        "${seen[YES]}" "${seen[NO]}" "${seen[NO-NOT-LEAST]}" "${seen[MAYBE]}")$'\n'
    done
  done
  printf '\n%s' "$summary"
}

# The other examples, each with the question that its text asks.
others() {
  local file name
  for file in examples/rings/*.ring; do
    name=$(basename "$file" .ring)
    [[ " ${protocols[*]} " == *" $name "* ]] || measure "$name"
  done
}

for part in "${parts[@]}"; do
  search=(--timeout "$timeout")
  case $part in
    questions) questions ;;
    others) others ;;
    large) search=(--size 9) && measure dijkstra-k-state -D K=6 ;;
    campaign) RING_CAMPAIGN=1000 cargo test --release --test rings -- --nocapture brute_force | cut -c 1-120 ;;
    *)
      echo "unknown part $part" >&2
      exit 2
      ;;
  esac
done
exit "$status"
