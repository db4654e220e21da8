#!/usr/bin/env bash
# repeats, common and kmers.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

test_the_longest_repeat() {
    index_of 'banana' --raw
    prints 'record start end repeat count,input 1 4 1 2,input 3 6 1 2' \
        suffice repeats index --longest --header
    prints 'input 1 2 1 3,input 3 4 1 3,input 5 6 1 3' suffice repeats index --longest --min-count 3
    prints '' suffice repeats index --longest --min-count 4
}

test_the_least_of_equals_wins() {
    index_of '>a\nTTGNCCA\n>b\nTTGNNCCA\n'
    prints 'a 4 7 1 2,b 5 8 1 2' suffice repeats index --longest
    prints 'a 4 7,b 5 8' suffice common index
    prints 'a 4 7,b 5 8' suffice common index --min-docs 1
}

test_maximal_repeats() {
    index_of '>a\nGATTACA\n>b\nCGATTNACA\n'
    prints 'a 4 7 1 2,b 6 9 1 2,a 0 4 2 2,b 1 5 2 2' suffice repeats index --min-length 2
    prints '' suffice repeats index --min-length 5
    index_of '>a\nAAAA\n'
    prints 'a 0 2 1 3,a 1 3 1 3,a 2 4 1 3,a 0 3 2 2,a 1 4 2 2' suffice repeats index --min-length 2
}

test_common_strings_by_record_and_file() {
    printf '>a\nGGGGCAT\n>b\nTGGGGCA\n' >one
    printf '>c\nTTCATTCAT\n' >two
    exits 0 suffice build -o index one two
    prints 'record start end,a 4 6,b 5 7,c 2 4' suffice common index --header
    prints 'a 0 6,b 1 7' suffice common index --min-docs 2
    prints 'a 4 7,c 2 5' suffice common index --by file
    prints '' suffice common index --by file --min-docs 3
    said 'only 2 files'
    index_of '>a\nAC\n>b\nNN\n'
    prints '' suffice common index
    said 'no letter is in 2 records'
}

test_kmers_stay_within_segments() {
    index_of '>a\nACACNCA\n>b\nCG\n'
    prints 'count kmers,1 1,2 2' suffice kmers index -k 2 --header
    prints 'kmer count,AC 2,CA 2,CG 1' suffice kmers index -k 2 --dump --header
    prints '1 1' suffice kmers index -k 4
    prints '' suffice kmers index -k 4000000000 --dump
}

test_raw_kmers_keep_their_row() {
    index_of 'a\n\0\\\t' --raw
    prints '\0\\ 1,\n\0 1,\\\t 1,a\n 1' suffice kmers index -k 2 --dump
}

test_wrong_usage() {
    index_of '>a\nACGT\n'
    refuses 2 'either --longest or --min-length' suffice repeats index
    refuses 2 'either --longest or --min-length' suffice repeats index --longest --min-length 2
    refuses 2 'needs --longest' suffice repeats index --min-length 2 --min-count 3
    refuses 2 'from 2 to' suffice repeats index --longest --min-count 1
    refuses 2 'record, file' suffice common index --by strain
    refuses 2 'with -k' suffice kmers index
    refuses 2 'from 1' suffice kmers index -k 0
    refuses 2 'both go to' suffice kmers index -k 2 --plot -
    refuses 1 'cannot create' suffice kmers index -k 2 --plot missing/plot.svg
}

test_the_plot_comes_beside_the_rows() {
    index_of '>a\nACACG\n'
    mv index 'a<b'
    prints '1 2,2 1' suffice kmers './a<b/' -k 2 --plot plot.svg
    grep -q '>2-mer spectrum of a&lt;b<' plot.svg
    same "$(grep -c '<circle' plot.svg)" 2
    prints '' suffice kmers 'a<b' -k 9 --dump --plot plot.svg
    same "$(tail -n 1 plot.svg)" '</svg>'
}

test_a_closed_pipe_ends_the_run() {
    index_of ">a\n$(printf '%0100000d' 0 | tr 0 A)\n"
    same "$(suffice repeats index --min-length 1 2>"$ERR" | head -n 1)" $'a\t0\t1\t1\t100000'
    said_nothing
}

test_kmers_equal_those_of_jellyfish() {
    command -v jellyfish >/dev/null || { echo "skipped: no jellyfish" && return; }
    { genome 3 200 && genome 1 50 | sed 's/r0/copy/; s/GATC/GNTC/'; } >input
    exits 0 suffice build -o index input --shards 3
    local k
    for k in 1 7 21 40; do
        jellyfish count -m "$k" -s 100k -o counts input
        suffice kmers index -k "$k" | cmp - <(jellyfish histo -h 100000 counts | tr ' ' '\t')
        suffice kmers index -k "$k" --dump | cmp - <(jellyfish dump -ct counts | LC_ALL=C sort)
    done
}

run_tests
