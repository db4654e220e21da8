#!/usr/bin/env bash
# Limits on stacks and addresses, and a budget that is too small for a sample.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"
# The sanitizers reserve terabytes of addresses.
[[ -z ${SUFFICE_SANITIZED:-} ]] || exit 77

genome 4 15000 >"$WORK/genome"
suffice build -q -o "$WORK/index" "$WORK/genome"
awk 'NR % 3 == 2 { print substr($0, 1, 20) }' "$WORK/genome" | grep -v '>' >"$WORK/patterns"
head -n 9000 "$WORK/genome" >"$WORK/query"
QUERIES=("count index -f patterns" "locate index -f patterns" "mem index query" "kmers index -k 12"
    "repeats index --min-length 25" "scan query GATTACAG" "extract index r1:1-99")

# A stack of this many KiB cannot be had under the limit on addresses.
huge_stack() {
    (ulimit -s $((8 << 20)) -v $((4 << 20)) && "$@")
}

test_large_stacks_change_no_answer() {
    local query
    cd "$WORK"
    for query in "${QUERIES[@]}"; do
        read -ra query <<<"$query -t 4"
        suffice "${query[@]}" >expected
        exits 0 huge_stack suffice "${query[@]}"
        cmp expected "$OUT"
        OMP_STACKSIZE=8G exits 0 huge_stack suffice "${query[@]}"
        cmp expected "$OUT"
    done
}

test_a_build_keeps_its_threads_or_says_why_not() {
    exits 0 huge_stack suffice build -o index -t 4 "$WORK/query"
    said 'threads: 4 '
    OMP_STACKSIZE=8G exits 0 huge_stack suffice build --force -o index -t 4 "$WORK/query"
    said 'threads: 1 of 4.*stacks of 8G.*OMP_STACKSIZE'
    OMP_STACKSIZE=16k exits 0 suffice verify index -t 4
    said 'threads: 1 of 4.*stacks of 16K'
}

test_a_query_answers_or_names_a_limit_that_would_do() {
    local query size needed refusals=0
    cd "$WORK"
    for query in "${QUERIES[@]}"; do
        read -ra query <<<"$query -t 8"
        suffice "${query[@]}" >expected
        for size in 24 32 40 48 64 96; do
            if ! limited -v $((size << 10)) suffice "${query[@]}" >"$OUT" 2>"$ERR"; then
                needed=$(grep -oP 'ulimit -v \K\d+' "$ERR") || fail "${query[*]}: $(cat "$ERR")"
                exits 0 limited -v "$needed" suffice "${query[@]}"
                refusals=$((refusals + 1))
            fi
            cmp expected "$OUT"
        done
    done
    ((refusals > 5)) || fail "only $refusals refusals"
}

# names_the_budget OPTION...: of `input`, which does not fit 32M.
names_the_budget() {
    exits 0 suffice build -q -o index input -m 32M --dry-run "$@"
    said 'warning: .*sorted on disk, which is 2 to 10 times slower; --memory [0-9]+M avoids that'
    local needed
    needed=$(grep -oP -- '--memory \K\d+' "$ERR")
    grep -qx "sample_memory.$((needed << 20))" "$OUT" || fail "$(cat "$OUT")"
    exits 0 suffice build -q -o index input -m "${needed}M" --dry-run "$@"
    grep -qx 'path.sample' "$OUT" || fail "not under ${needed}M: $(cat "$OUT")"
    said_nothing
    exits 0 suffice build -q -o index input -m $((needed * 3 / 4))M --dry-run "$@"
    grep -qx 'path.whole text' "$OUT" || fail "${needed}M is far too much"
}

test_the_slow_path_is_no_secret() {
    # A Fibonacci word has so few different 8-mers that its sample is dense.
    { cat "$WORK/genome" && echo '>fibonacci'; } >input
    awk 'BEGIN { a = "A"; b = "C"; while (length(a) < 2e7) { c = a b; b = a; a = c } print a }' >>input
    names_the_budget -t 1
    names_the_budget -t 64
    exits 0 suffice build -q -o index input -m 32M --dry-run --algorithm dc3
    said_nothing
}

run_tests
