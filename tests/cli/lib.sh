# shellcheck shell=bash
# Sourced by each test, whose first argument is the program. A test defines functions named test_*,
# and ends with run_tests, which runs each in an empty folder of its own.
set -euo pipefail

SUFFICE=$(realpath "$1")
WORK=$(mktemp -d)
trap 'rm -rf "$WORK"' EXIT
# What the last command under `exits` printed.
OUT=$WORK/stdout
ERR=$WORK/stderr

suffice() {
    "$SUFFICE" "$@"
}

fail() {
    local frame=0
    echo "FAILED: $*" >&2
    while caller $((frame++)) >&2; do :; done
    exit 1
}

# exits STATUS COMMAND...
exits() {
    local status=0
    "${@:2}" >"$OUT" 2>"$ERR" || status=$?
    ((status == $1)) || fail "status $status, not $1, from: ${*:2}"$'\n'"$(cat "$ERR")"
}

# same ACTUAL EXPECTED
same() {
    [[ $1 == "$2" ]] || fail $'got\n'"$1"$'\nbut expected\n'"$2"
}

# prints ROWS COMMAND...: in ROWS, a space stands for a tab and a comma for a line's end.
prints() {
    exits 0 "${@:2}"
    same "$(cat "$OUT")" "$(tr ' ,' '\t\n' <<<"$1")"
}

# said PATTERN: the last command's messages match it.
said() {
    grep -qE -- "$1" "$ERR" || fail "no '$1' in: $(cat "$ERR")"
}

said_nothing() {
    same "$(cat "$ERR")" ""
}

# refuses STATUS PATTERN COMMAND...: it fails with one message, and no results.
refuses() {
    exits "$1" "${@:3}"
    said "$2"
    (($(wc -l <"$ERR") == 1)) || fail "more than one message: $(cat "$ERR")"
    same "$(cat "$OUT")" ""
}

# holds NAME...: the current folder has these entries, in this order, and no other.
holds() {
    same "$(find . -mindepth 1 -maxdepth 1 -printf '%P\n' | LC_ALL=C sort | xargs)" "$*"
}

# limited OPTION VALUE COMMAND...: runs it under a ulimit.
limited() {
    (ulimit "$1" "$2" && "${@:3}")
}

# Put before VARIABLE=VALUE... COMMAND..., runs it on the file system of tests/shim/cluster.c.
# shellcheck disable=SC2034 # used by the tests
ON_CLUSTER=(env "LD_PRELOAD=${SUFFICE_SHIM:-${SUFFICE%/*}/../tests/cluster.so}"
    "ASAN_OPTIONS=verify_asan_link_order=0:detect_leaks=0")

# index_of TEXT OPTION...: builds `index` anew from a text with printf's escapes.
index_of() {
    printf '%b' "$1" >input
    exits 0 suffice build -q --force -o index input "${@:2}"
}

# fact NAME: one value of `info index`.
fact() {
    suffice info index | awk -v name="$1" '$1 == name { print $2 }'
}

# genome RECORDS LINES: FASTA with 60 random bases a line.
genome() {
    awk -v records="$1" -v lines="$2" 'BEGIN {
        srand(1)
        for (word = 0; word < 4096; word++)
            for (i = 0; i < 6; i++)
                words[word] = words[word] substr("ACGT", int(word / 4 ^ i) % 4 + 1, 1)
        for (record = 0; record < records; record++) {
            print ">r" record
            for (i = 1; i <= 10 * lines; i++)
                printf "%s%s", words[int(rand() * 4096) % 4096], i % 10 ? "" : "\n"
        }
    }'
}

run_tests() {
    local name
    for name in $(compgen -A function test_ | grep -- "${TEST_ONLY:-}"); do
        echo "$name"
        mkdir "$WORK/$name"
        cd "$WORK/$name"
        "$name"
    done
}
