#!/usr/bin/env bash
# Progress of queries. A run is made long by holding up its input or its output, so a slow machine
# changes no result.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

# A little more than the time for which a query shows nothing.
LONG=2.1
ERASE=$'\r\e[K'
export SUFFICE TERM=xterm

# slowly_read LOG ARGUMENT...: runs a query whose rows wait in their pipe.
slowly_read() {
    suffice "${@:2}" 2>"$1" | { head -c 1 && sleep $LONG && cat; } >/dev/null
}

logs() {
    slowly_read "$2.log" "${@:2}"
    grep -qE "^\[[-0-9]+ [:0-9]+\] $1\$" "$2.log" || fail "$2 logged: $(cat "$2.log")"
}

logs_nothing() {
    slowly_read quiet.log "$@"
    same "$(cat quiet.log)" ''
}

# on_terminal NAME COMMAND: keeps all that the terminal gets in NAME.screen.
on_terminal() {
    SHELL=/bin/sh script -qec "$2" /dev/null </dev/null >"$1.screen"
}

# Lines enough to fill a pipe, and so to know that the run has begun; and then more, after a while.
slowly_write() {
    printf 'r0:1-7\n%.0s' {1..200000}
    sleep "$LONG"
    printf 'r0:1-7\n%.0s' {1..20000}
    echo r0:299999-300001
}

# extract_on_terminal NAME REST_OF_COMMAND
extract_on_terminal() {
    mkfifo "$1.regions"
    slowly_write >"$1.regions" &
    on_terminal "$1" "\"\$SUFFICE\" extract index -f $1.regions $2"
}

# What a terminal shows in the end, without repeats.
left_on() {
    sed -e 's/\r$//' -e $'s/.*\r\e\\[K//' "$1.screen" | LC_ALL=C sort -u
}

has_a_bar() {
    extract_on_terminal bar '-o result'
    grep -qF "${ERASE}letters extracted: " bar.screen || fail "no bar"
    same "$(left_on bar)" "$WARNING"
}

has_no_bar() {
    extract_on_terminal quiet '-qo /dev/null'
    same "$(tr -d '\r' <quiet.screen)" "$WARNING"
}

# No row is lost under a bar, or has part of one in it. The warning may fall within a row.
keeps_its_rows() {
    extract_on_terminal rows ''
    sed $'s/\r\e\\[Kletters extracted: [0-9]*//g; s/^\r\e\\[K//' rows.screen | tr -d '\r' |
        sed -z "s/$WARNING\\n//" >rows
    LONG=0 slowly_write | suffice extract index -qf - 2>/dev/null | cmp - rows
}

test_long_queries_show_progress() {
    genome 1 5000 >input
    exits 0 suffice build -q -o index input
    # A survey reports after each 2^20 suffixes.
    genome 1 18000 | suffice build -q -o large -
    WARNING='suffice: warning: r0:299999-300001 is cut at the end of its record, which has 300000 letters'
    printf 'r0:1 r0:1\n%.0s' {1..60000} >pairs
    local runs=() run status=0
    start() {
        "$@" &
        runs+=($!)
    }
    start logs 'exporting: [0-9]+%' export index sa
    start logs 'letters extracted: [0-9]+%' extract index r0 r0
    start logs 'scanning: [0-9]+%' kmers large -k 8 --dump
    start logs 'drawing: [0-9]+%' tree index --depth 6
    start logs 'pairs compared: [0-9]+' lce index -f pairs
    start logs 'letters compared: [0-9]+' mem index input input --statistics
    start logs_nothing export index sa -q
    if command -v script >/dev/null; then
        start has_a_bar
        start has_no_bar
        start keeps_its_rows
    fi
    for run in "${runs[@]}"; do
        wait "$run" || status=1
    done
    same $status 0
}

test_a_quick_query_shows_nothing() {
    command -v script >/dev/null || return 0
    index_of '>a\nGATTACA\n'
    on_terminal quick "\"\$SUFFICE\" kmers index -k 7 --preload"
    same "$(cat quick.screen)" $'1\t1\r'
}

run_tests
