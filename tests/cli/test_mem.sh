#!/usr/bin/env bash
# mem: its formats, its plot, and its rows against MUMmer's.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

small_pair() {
    index_of '>r\nTTGATTACANNCCGGATAG\n'
    printf '>q one\ngattacaNCTATCC\n>empty\n' >query
}

# Makes `input` and `query`, which share shuffled, turned and repeated lines.
related_genomes() {
    genome "$1" 100 | awk 'NR % 17 == 0 { $0 = $0 "NNACACACACACACACACACACACACACAC" last }
        { print } !/>/ { last = substr($0, 1, 40) }' >input
    {
        awk '/>/ || NR % 7 { print } !/>/ && NR % 11 == 0 { print tolower($0) }' input
        echo '>turned'
        grep -v '>' input | awk 'NR % 5' | tac | rev | tr ACGT TGCA
    } >query
    exits 0 suffice build -q --force -o index input
}

# Sorts the lines under each heading.
in_order() {
    awk '/^>/ { heading++ } { print heading, $0 }' | LC_ALL=C sort
}

test_rows() {
    small_pair
    exits 0 suffice mem index query -l 6
    same "$(cat "$OUT")" $'> q\n       3         1         7\n> empty'
    exits 0 suffice mem index query -l6 -r -c -F -L -s
    same "$(cat "$OUT")" "> q Reverse  Len = 14
  r        14        14         6
ggatag
> empty Reverse  Len = 0"
    prints 'q 14 0 7 + r 19 2 9 7 7 255,q 14 8 14 - r 19 13 19 6 6 255' \
        suffice mem -maxmatch -m 1G -b -l 6 --paf index - <query
}

test_longest_and_statistics() {
    index_of '>a\nTTGNCCA\n>b\nCCA\n'
    printf '>q\nTTGCCAN\n' >query
    prints 'q 7 3 6 + a 7 4 7 3 3 255' suffice mem index query --longest --paf
    prints 'query position length,q 0 3,q 1 2,q 2 1,q 3 3,q 4 2,q 5 1,q 6 0' \
        suffice mem index query --statistics --header
    printf '>q\nCAA\n' >query
    prints 'q 2 3 -,q 1 2 -,q 0 1 -' suffice mem index query --statistics -r -c
    printf '>q\nTTGCCAN\n' >query
    prints '3,2,0,3,2,0,0' column 3 suffice mem index query --statistics -l 2
}

# column NUMBER COMMAND...
column() {
    "${@:2}" | cut -f "$1"
}

test_the_other_strand_gets_a_hint() {
    genome 2 40 >input
    exits 0 suffice build -q -o index input
    suffice extract index r0 -i >turned
    suffice extract index r1 | cat turned - >mixed
    exits 0 suffice mem index input turned turned
    said '^suffice: hint: only the forward strand of turned .* -b compares both$'
    same "$(wc -l <"$ERR")" 1
    local call words
    for call in input mixed 'turned -b' 'turned -r' 'turned -q'; do
        read -ra words <<<"$call"
        exits 0 suffice mem index "${words[@]}"
        said_nothing
    done
}

test_other_alphabets() {
    index_of '>p\nMKVLXLAWE\n'
    printf '>q\nkvlxlaw\n' >query
    prints 'q 7 0 3 + p 9 1 4 3 3 255,q 7 4 7 + p 9 5 8 3 3 255' suffice mem index query -l 3 --paf
    refuses 2 'for DNA' suffice mem index query -b
    index_of 'one\0two\n' --raw
    printf 'One\0tw' >query
    exits 0 suffice mem index query --longest -s
    same "$(tail -n 1 "$OUT")" 'ne\x00tw'
}

test_mistakes() {
    small_pair
    refuses 2 'exclude each other' suffice mem index query -mum -maxmatch
    refuses 2 'exclude each other' suffice mem index query -b -r
    refuses 2 '-c needs' suffice mem index query -c
    refuses 2 'takes a number' suffice mem index query -l 0
    refuses 2 'cannot both' suffice mem index query --plot -
    refuses 1 'cannot create' suffice mem index query --plot missing/plot.svg
    refuses 1 'missing' suffice mem index missing --plot plot.svg -o rows
    holds index input query
}

test_many_records_on_any_threads() {
    related_genomes 2
    grep -v '>' query | awk '{ for (i = 0; i < 120; i++) print ">" i "\n" substr($0, i % 30 + 1) }' \
        >reads
    suffice mem index reads -maxmatch -b -t 1 >one
    suffice mem index reads -maxmatch -b -t 3 | cmp - one
    same "$(grep -c '>' one)" "$(wc -l <reads)"
}

test_plot_shows_names_as_text() {
    index_of '>a<b&\nGATTACAGG\n>c\xff\xc3\xa9\nCCGGATAG\n'
    printf '>q\nGATTACACTATCC\n' >query
    exits 0 suffice mem index query -l 6 -b --plot plot.svg
    local text
    for text in '>a&lt;b&amp;<' $'>c\xef\xbf\xbd\xc3\xa9<' 'Query: q (bp)' '>2 reference-unique'; do
        LC_ALL=C grep -qF "$text" plot.svg || fail "the plot lacks $text"
    done
}

test_plot_of_many_matches_is_small() {
    related_genomes 2
    suffice mem index query -maxmatch -b -l 5 --plot plot.svg | awk 'NR == 1 { exit }'
    grep -q 'The 30,000 longest' plot.svg || fail "the plot does not say what it leaves out"
    (($(wc -c <plot.svg) < 600000)) || fail "the plot is large"
}

test_rows_equal_mummers() {
    command -v mummer >/dev/null || return 0
    local records kind flags
    for records in 1 3; do
        related_genomes "$records"
        for kind in -maxmatch -mum -mumreference; do
            for flags in '' '-b -c -l 11' '-r -F -L -s -l 45'; do
                # shellcheck disable=SC2086 # several flags
                same "$(suffice mem -n $kind $flags index query | in_order)" \
                    "$(mummer -n $kind $flags input query 2>/dev/null | in_order)"
            done
        done
    done
}

run_tests
