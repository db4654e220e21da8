#!/usr/bin/env bash
# repeats, common and kmers on an index of both strands.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

# Random records, a part of one inverted, palindromes of up to 120 bases, and runs of N.
inverted_genome() {
    genome 3 40 >straight
    local line inverse
    line=$(sed -n 5p straight)
    inverse=$(awk '{ for (i = length; i > 0; i--) printf "%s", substr($0, i, 1) }' <<<"$line" |
        tr ACGT TGCA)
    cat straight
    printf '>mirrored\n%sNN%s\n>at\nATATATATATATATATATATATATATATATATATATAT\n' \
        "$line$inverse" "$line$inverse${line:0:30}"
}

test_an_inverted_repeat_is_one_repeat() {
    index_of '>a\nCTTGTAATCNGATTACAAC\n' --both-strands
    prints 'record start end repeat count strand sequence,a 1 9 1 2 + TTGTAATC,a 10 18 1 2 - TTGTAATC' \
        suffice repeats index --longest --strand both --sequence --header
    prints 'a 1 9 1 2 +,a 10 18 1 2 -' suffice repeats index --min-length 4 --strand both
    prints 'record start end repeat count strand' \
        suffice repeats index --min-length 9 --strand both --header
    said 'no repeat is that long'
    prints '' suffice repeats index --min-length 4 --strand +
    said 'no repeat is that long'
}

test_a_palindrome_counts_once_at_each_place() {
    index_of '>a\nGAATTC\n>b\nGAATTC\n' --both-strands
    prints 'a 0 6 1 2 +,b 0 6 1 2 +' suffice repeats index --longest --strand both
    prints 'GAATTC 2' suffice kmers index -k 6 -C --dump
    index_of '>a\nGAATTC\n' --both-strands
    prints 'a 0 5 1 2 + GAATT,a 1 6 1 2 - GAATT' suffice repeats index --longest --strand both --sequence
    index_of '>a\nGAATTC\n'
    prints 'GAATT 2' suffice count index GAATT
}

test_a_common_string_on_either_strand() {
    printf '>a\nCCTGTAATC\n>b\nTGTAATC\n' >one
    printf '>c\nGATTACAT\n' >two
    exits 0 suffice build --both-strands -o index one two
    prints 'record start end strand,a 2 9 +,b 0 7 +,c 0 7 -' suffice common index --strand both --header
    prints 'a 2 9 + TGTAATC,c 0 7 - TGTAATC' suffice common index --strand both --by file --sequence
    prints 'a 0 9 +' suffice common index --strand both --min-docs 1
}

test_canonical_kmers_and_their_plot() {
    index_of '>a\nACGTTNAAC\n' --both-strands
    prints 'kmer count,AA 2,AC 3,CG 1' suffice kmers index -k 2 -C --dump --header
    prints 'kmer count' suffice kmers index -k 6 -C --dump --header
    prints '1 1,2 1,3 1' suffice kmers index -k 2 --canonical --plot plot.svg
    grep -q '>6 in all, 3 distinct; canonical<' plot.svg
}

test_canonical_kmers_equal_those_of_jellyfish() {
    command -v jellyfish >/dev/null || { echo "skipped: no jellyfish" && return; }
    inverted_genome >input
    exits 0 suffice build --both-strands -o index input --shards 3
    local k
    for k in 1 4 21 32 70; do
        jellyfish count -C -m "$k" -s 20k -o counts input
        suffice kmers index -k "$k" -C | cmp - <(jellyfish histo counts | tr ' ' '\t')
        suffice kmers index -k "$k" -C --dump | cmp - <(jellyfish dump -ct counts | LC_ALL=C sort)
    done
}

test_one_strand_is_answered_as_by_a_plain_index() {
    inverted_genome >input
    exits 0 suffice build -o plain input
    exits 0 suffice build --both-strands -o index input
    local query
    for query in 'kmers -k 6' 'kmers -k 12 --dump' 'repeats --longest --min-count 3' \
        'repeats --min-length 9 --sequence' 'common --min-docs 4'; do
        # shellcheck disable=SC2086 # a query is several words
        cmp <(suffice $query plain) <(suffice $query index)
    done
}

test_other_indexes_are_refused() {
    local query
    index_of '>a\nMEEPQSDPSV\n' --alphabet protein
    mv index protein
    index_of '>a\nGATTACA\n'
    for query in 'kmers -k 2 -C' 'kmers -k 2 -C --dump' 'repeats --longest --strand both' \
        'common --strand both'; do
        # shellcheck disable=SC2086 # a query is several words
        refuses 2 'build --both-strands' suffice $query index --header
        # shellcheck disable=SC2086
        refuses 2 'only DNA has two strands' suffice $query protein --header
    done
    refuses 2 '\+, both' suffice repeats index --longest --strand -
}

run_tests
