#!/usr/bin/env bash
# verify, on arrays in plain files.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

# export_all WIDTH: writes the files text, sa and lcp of an index with some equal records.
export_all() {
    index_of "$(genome 3 40)\n$(genome 2 40)\n>gapped\nACACNNACACAC\n"
    suffice export index text -o text
    suffice export index sa --width "$1" -o sa
    suffice export index lcp --width "$1" -o lcp
}

passes() {
    exits 0 suffice verify -q "$@"
    said_nothing
}

is_wrong() {
    refuses 3 '^suffice: ' suffice verify -q --text text --terminated "$@"
}

test_exported_arrays_pass_at_each_width() {
    local width
    mkdir scratch
    for width in text 4 5 8; do
        export_all "$width"
        passes --text text --sa sa --width "$width" --terminated
        passes --text text --sa sa --lcp lcp --width "$width" --terminated -m 32M --tmp scratch
        [[ $width == text ]] || passes --text text --sa sa --lcp lcp --terminated
    done
    rmdir scratch
    holds index input lcp sa text
}

test_pipes_pass() {
    local width
    for width in text 4 5 8; do
        export_all "$width"
        passes --text <(cat text) --sa <(cat sa) --lcp <(cat lcp) --width "$width" --terminated
        passes --text text --sa - --width "$width" --terminated < <(cat sa)
    done
}

test_a_zero_byte_is_a_symbol_unless_terminated() {
    printf 'a\0a\0' >text
    printf '%s\n' 3 1 2 0 >sa
    printf '%s\n' 0 1 0 2 >lcp
    passes --text text --sa sa --lcp lcp --width text
    is_wrong --sa sa --width text
}

test_a_text_needs_no_terminator() {
    printf banana >text
    printf '%s\n' 5 3 1 0 4 2 >sa
    printf '%s\n' 0 1 3 0 0 2 >lcp
    passes --text text --sa sa --lcp lcp --width text
}

test_a_wrong_sa_is_found() {
    export_all text
    local edit
    # Swapped, short, over-long, out of range, and with an entry twice.
    for edit in '100{h;d};101G' 100d 100p "100c$(wc -c <text)" '100p;101d'; do
        sed "$edit" sa >wrong
        is_wrong --sa wrong --width text
        is_wrong --sa wrong --lcp lcp --width text
    done
}

test_a_binary_sa_of_the_wrong_size_is_found() {
    export_all 5
    is_wrong --sa <(head -c -5 sa) --width 5
    is_wrong --sa <(head -c -1 sa) --width 5
    is_wrong --sa <(cat sa sa) --width 5
    is_wrong --sa sa --width 4
    truncate -s -5 sa
    is_wrong --sa sa
}

test_a_wrong_lcp_is_found() {
    export_all text
    local edit
    # shellcheck disable=SC2016 # these are awk's fields
    for edit in 'NR == 100 { $1++ }' 'NR == 100 { $1-- }' 'NR == 1 { $1++ }' 'NR == 100 { next }' \
        'NR == 100 { $1 = 1000000 }'; do
        awk "$edit 1" lcp >wrong
        is_wrong --sa sa --lcp wrong --width text
    done
}

test_wrong_arguments() {
    refuses 2 'both --text and --sa' suffice verify
    refuses 2 'both --text and --sa' suffice verify --text text --lcp lcp
    refuses 2 '--sa does not go with an INDEX' suffice verify index --sa sa
    refuses 2 '--divsufsort' suffice verify --text text --sa sa --divsufsort
    refuses 2 '4, 5, 8, text' suffice verify --text text --sa sa --width 3
    refuses 2 'standard input' suffice verify --text - --sa -
    refuses 1 missing suffice verify -q --text missing --sa missing
}

run_tests
