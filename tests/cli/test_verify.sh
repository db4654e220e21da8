#!/usr/bin/env bash
# verify, alone and against libdivsufsort.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

agrees() {
    exits 0 suffice verify index --divsufsort
    said 'agree with libdivsufsort'
}

test_a_sound_index_passes() {
    genome 3 500 >input
    exits 0 suffice build -o index input --shards 5 --no-verify
    exits 0 suffice verify -q index --tmp . -t 2 -m 32M
    said_nothing
    agrees
    holds index input
}

test_equal_records_need_serial_numbers_of_two_bytes() {
    printf '>r%d\nACACNACA\n' {1..300} >input
    exits 0 suffice build -o index input
    agrees
}

test_raw_bytes_are_not_taken_for_terminators() {
    printf '\0\0\1\0\2\1\1\0\377\0' >a
    printf '\0' >b
    printf '\1\0\0\0\1\2\0\0' >c
    cp a d
    exits 0 suffice build -o index --raw a b c d
    agrees
}

test_a_small_budget_is_told_what_it_needs() {
    genome 1 40000 >input
    exits 0 suffice build -o index input
    refuses 1 'needs --memory [0-9]+M' suffice verify -q index --divsufsort -m 32M
    local needed
    needed=$(sed -E 's/.*--memory ([0-9]+)M.*/\1/' "$ERR")
    if [[ ${SUFFICE_SANITIZED:-} == 1 ]]; then
        return
    fi
    exits 0 env time -f %M -o peak "$SUFFICE" verify index --divsufsort -m "${needed}M"
    (($(<peak) <= needed * 1024)) || fail "the peak was $(<peak) KiB, over ${needed}M"
}

run_tests
