#!/usr/bin/env bash
# count and locate.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

test_rows_follow_the_patterns() {
    index_of '>a\nTTGGATTTTT\n>b\nATCCGAATTC\n'
    prints 'name count,ATCC 2,CCCC 0,gaauuc 1' suffice count index ATCC CCCC gaauuc --header
    prints 'b 4 10 GAATTC 0 +,a 2 6 ATCC 0 -,b 0 4 ATCC 0 +' suffice locate index GAATTC CCCC ATCC
    said_nothing
    prints 'record start end name mismatches strand' suffice locate index CCCC --header
}

test_strands() {
    index_of '>a\nTTGGATTTTT\n>b\nATCC\n'
    prints 'b 0 4 ATCC 0 +' suffice locate index ATCC --strand +
    prints 'a 2 6 ATCC 0 -' suffice locate index ATCC --strand -
    prints 'ATCC 2' suffice count index ATCC --strand both
    index_of '>p\nMKV*LLA\n'
    prints 'p 4 7 LLA 0 +' suffice locate index VL LLA
    refuses 2 'only DNA' suffice count index LLA --strand -
}

test_patterns_with_n_get_one_warning() {
    index_of '>a\nACGNTAC\n'
    prints 'CGNTA 0,n 0,ACG 1' suffice count index CGNTA n ACG
    said 'warning: in CGNTA.*--degenerate'
    said '2 patterns in all'
    same "$(wc -l <"$ERR")" 2
}

test_an_empty_pattern_is_refused() {
    index_of '>a\nACGT\n'
    refuses 1 'pattern 2 is empty' suffice locate index A ''
}

test_repeated_names_are_told_apart() {
    index_of '>x one\nGGA\n>x two\nCGGA\n'
    prints 'x 0 3 GGA 0 +,x#2 1 4 GGA 0 +' suffice locate index GGA
}

test_raw_patterns_keep_their_case_and_their_row() {
    index_of 'a\tb A\tB' --raw
    prints 'input 0 3 a\tb 0 +' suffice locate index $'a\tb'
}

test_count_is_the_number_of_rows() {
    genome 3 1000 >input
    exits 0 suffice build -o index input
    local pattern
    for pattern in A AC GATC GATTAC; do
        suffice locate index "$pattern" -o hits
        prints "$pattern $(wc -l <hits)" suffice count index "$pattern"
        sort -c -s -k1,1 -k2,2n hits
        suffice locate index "$pattern" -m 4K | cmp - hits
    done
}

test_many_shards_need_few_descriptors() {
    genome 1 100 >input
    exits 0 suffice build -o one input
    exits 0 suffice build -o index input --shards 200
    same "$(fact shards)" 200
    exits 0 limited -n 32 suffice locate index ACG
    suffice locate one ACG | cmp - "$OUT"
}

run_tests
