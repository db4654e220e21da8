#!/usr/bin/env bash
# info and export.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

test_banana() {
    index_of banana --raw
    prints 6,5,3,1,0,4,2 suffice export index sa --width text
    prints lcp,0,0,1,3,0,0,2 suffice export index lcp --width text --header
    same "$(suffice export index text | tr '\0' '#')" 'banana#'
    same "$(suffice export index bwt | tr '\0' '#')" 'annb#aa'
    prints 'input 0 6 0' suffice export index segments
    same "$(fact max_lcp) $(fact distinct_substrings)" "3 15"
}

test_integers_are_little_endian_at_each_width() {
    genome 2 600 >input
    exits 0 suffice build -o index input
    local width
    for width in 4 5 8; do
        exits 0 suffice export index sa --width "$width" -o "sa$width"
        od -An -v -tu1 -w"$width" "sa$width" |
            awk '{ for (n = 0; NF > 0; NF--) n = 256 * n + $NF; print n }' |
            cmp - <(suffice export index sa --width text)
    done
    suffice export index sa | cmp - sa8
}

test_segments_map_the_text_to_records() {
    index_of '>e\n>a\nNNacgNNNTT\n>b\nu\n'
    prints 'record start end offset,a 2 5 0,a 8 10 4,b 0 1 7' suffice export index segments --header
    same "$(suffice export index text | tr '\0' '#')" 'ACG#TT#T#'
}

test_info() {
    index_of '>e\n>n\nNNNN\n>b\nGATTACA\n>z\n'
    local bytes release
    bytes=$(cat index/* | wc -c)
    release=$(suffice --version | awk '{ print $2; exit }')
    prints "field value,format_version 1,alphabet dna,skip_masked false,files 1,records 4,\
segments 1,letters 11,suffixes 8,shards 1,verified true,max_lcp 1,distinct_substrings 25,\
bytes $bytes,built_by $release,both_strands false" suffice info index --header
    same "$(suffice info index --json | tr -d ' \n')" '{"format_version":1,"alphabet":"dna",'\
'"skip_masked":false,"files":1,"records":4,"segments":1,"letters":11,"suffixes":8,"shards":1,'\
'"verified":true,"max_lcp":1,"distinct_substrings":"25","bytes":'"$bytes,\"built_by\":\"$release\","\
'"both_strands":false}'
}

test_what_is_no_index_is_named() {
    mkdir folder
    touch file
    refuses 1 'missing: cannot open' suffice info missing
    refuses 3 'folder: is not a finished index' suffice info folder
    refuses 3 'file: is a file' suffice export file sa -o result
    refuses 3 folder suffice count folder ACGT
    refuses 3 folder suffice verify folder
    holds file folder
}

run_tests
