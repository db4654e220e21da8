#!/usr/bin/env bash
# mappability.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

# The tests in C look for leaks, which would take half of the time here.
export ASAN_OPTIONS=detect_leaks=0

test_rows() {
    index_of '>a\nAAAAACGNNGGTT\n>short\nA\n' --both-strands
    prints 'a 0 3 0.333333,a 3 4 0.5,a 4 5 1,a 9 10 1,a 10 11 0.5' suffice mappability index -k 3
    prints 'record start end value,a 0 2 2,a 2 4 1,a 9 10 1' \
        suffice mappability index -k 4 --counts --header
    prints '' suffice mappability index -k 8
    index_of banana --raw
    prints 'input 0 1 1,input 1 2 4,input 2 3 3' suffice mappability index --shortest
}

test_a_palindrome_counts_once() {
    index_of '>a\nGAATTC\n' --both-strands
    prints 'a 0 1 2,a 1 2 1,a 2 3 2' suffice mappability index -k 4 --counts
    prints 'a 0 1 6,a 1 2 4,a 2 3 2' suffice mappability index --shortest
}

test_a_large_count_keeps_its_digits() {
    index_of ">a\n$(printf '%0300001d' 0 | tr 0 A)\n" --both-strands
    prints 'a 0 300001 3.333322e-06' suffice mappability index -k 1
}

test_counts_are_those_of_count() {
    genome 2 20 >input
    exits 0 suffice build -o index --both-strands input
    suffice mappability index -k 6 --counts |
        awk '{ for (i = $2; i < $3; i++) print $1 ":" i + 1 "-" i + 6, $4 }' >expected
    cut -d ' ' -f 1 expected | suffice extract index -f - >kmers
    exits 0 suffice build -o plain input
    suffice count plain -f kmers | tr '\t' ' ' | cmp - expected
    same "$(wc -l <expected)" $((2 * 1195))
}

test_what_does_not_fit_goes_to_the_disk() {
    genome 2 2500 >input
    exits 0 suffice build -o index --both-strands --no-verify input
    exits 0 suffice mappability index -k 2 --tmp missing -o ample
    refuses 1 missing suffice mappability index -k 2 -m 16M --tmp missing -o tight
    mkdir scratch
    exits 0 suffice mappability index -k 2 -m 16M --tmp scratch -o tight
    cmp ample tight
    rmdir scratch
}

test_mistakes() {
    index_of '>a\nGATTACA\n'
    refuses 2 'suffice build --both-strands' suffice mappability index -k 3
    refuses 2 'with -k, or --shortest' suffice mappability index --counts
    refuses 2 'neither -k nor' suffice mappability index --shortest -k 3
    refuses 2 'neither -k nor' suffice mappability index --shortest --counts
}

run_tests
