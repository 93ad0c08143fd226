#!/usr/bin/env bash
# Prints the processor time and peak memory of the reader alone, on a release build: for 100,000
# rules in several notations, and for plain files of 64 MiB that repeat one construct and are refused.
set -eu
cd "$(dirname "$0")/.."
cargo build --quiet --release -p cycterm-core --example read
reader=${CARGO_TARGET_DIR:-target}/release/examples/read
file=$(mktemp)
trap 'rm -f "$file"' EXIT

measure() {
    local TIMEFORMAT='%U + %S s' report
    report=$({ time "$reader" --orient --memory "$file"; } 2>&1)
    printf '%-16s %s\n' "$1" "$(tac <<<"${report#*: }" | paste -sd '|')"
}

# NAME, the text around all rules, the format of a rule and of a symbol, what joins symbols, and their number.
accepted() {
    awk -v around="$2" -v rule="$3" -v symbol="$4" -v joint="$5" -v symbols="$6" '
        function word(n,    text) {
            for (; n > 0; n--) text = text sprintf(symbol, 97 + int(rand() * symbols)) (n > 1 ? joint : "")
            return text
        }
        BEGIN {
            srand(1)
            printf "%s", substr(around, 1, 1)
            for (i = 0; i < 100000; i++) printf rule, word(10), word(8)
            print substr(around, 2)
        }' >"$file"
    measure "$1"
}

repeated() {
    yes -- "$1" | head -n "$2" | tr -d '\n'
}

# NAME, the lines that fill the file, and the text before and after them.
refused() {
    local room=$((64 * 1024 * 1024 - 1100000))
    { printf '%s' "${3-}"; yes -- "$2" | head -c "$room" | sed '$d'; printf '%s' "${4-}"; } >"$file"
    measure "$1"
}

accepted letters '' '%s -> %s\n' %c '' 26
accepted names '' '%s -> %s\n' g%d ' ' 5000
accepted strings '[]' '("%s", "%s"), ' %c '' 26
accepted numbers '[]' '([%s], [%s]), ' %d ', ' 5000
accepted products '[]' '[ %s, %s ],\n' f%d '*' 5000

for unit in 'ab' 'a b ' 'a*b*' 'a·b·' 'a^2' '(ab)^2' 'a+b-c/' 'a_1' 'αβ' 'ﬁ' 'a|' 'ε ' '\alpha ' $'e\xcc\x81'; do
    refused "$unit" "$(repeated "$unit" 300)a -> b"
done
too_many=$(repeated 'a->b,' 200001)
refused rules 'ab -> ba'
refused equations 'ab = ba'
refused remarks "$(repeated 'a b ' 100)-> b # x // y % z -- w"
refused comments $'#\n%\n//\n--' '' "$too_many"
refused blocks '/**/' '' "$too_many"
refused pairs "('ab', 'ba')," '[' ']'
refused strings "('$(repeated ab 300)', 'b')," '[' ']'
refused numbers "([$(repeated '0,1,' 300)], [1])," '[' ']'
refused products "[$(repeated 'a*b*' 300)a, b]," '[' ']'
