#!/usr/bin/env bash
# Patterns in bulk, inexact searches, docs and near.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

# pieces COUNT LENGTH: FASTA patterns cut from the lines of `input`.
pieces() {
    awk -v count="$1" -v size="$2" '!/^>/ {
        for (i = 1; i <= 30 && made < count; i += 7) print ">p" made++ "\n" substr($0, i, size)
    }' input
}

test_pattern_files_in_each_form() {
    local text
    index_of '>a\nTTGGATTTTT\n>b\nATCCGAATTC\n'
    for text in 'ATCC\ngaauuc' '\xef\xbb\xbfATCC\r\n\r\n ; note\r\n gaa uuc\t\r\n' 'ATCC\rgaauuc\r'; do
        printf '%b' "$text" >patterns
        prints 'TTGG 1,ATCC 2,gaauuc 1' suffice count index -f patterns TTGG
    done
    printf '>x one\nAT\nCC\n>x\n>y\nGAATTC\n' | gzip >patterns
    prints 'x 2,x 0,y 1' suffice count index -f patterns
    said 'patterns:4: the pattern x has no letters'
    printf '@r\nATCC\n+\n>III\n' >patterns
    prints 'a 2 6 r 0 -,b 0 4 r 0 +' suffice locate index -f - <patterns
}

test_a_bad_pattern_file_is_refused_with_its_line() {
    index_of '>a\nACGT\n'
    printf 'AC\nG7\n' >patterns
    exits 1 suffice count index -f patterns
    said 'patterns:2: .*digit'
    printf '<html>\n' >patterns
    refuses 1 HTML suffice count index -f patterns
    refuses 1 missing suffice count index -f missing
    refuses 2 pattern suffice count index
}

test_raw_lines_keep_every_byte() {
    index_of 'if (x) y = 1;' --raw
    printf ' y = 1\n;\n' >patterns
    exits 0 suffice count index -f patterns
    same "$(cat "$OUT")" $' y = 1\t1\n;\t1'
}

test_rows_keep_input_order_on_any_threads() {
    genome 3 500 >input
    exits 0 suffice build -o index input
    pieces 6000 7 >patterns
    suffice locate index -f patterns -t 1 >expected
    sort -c -s -V -k4,4 expected
    suffice locate index -f patterns -t 5 | cmp - expected
    suffice locate index -f patterns -t 3 -m 64K | cmp - expected
    same "$(suffice count index -f patterns -t 4 | awk '{ sum += $2 } END { print sum }')" "$(wc -l <expected)"
    exits 1 suffice locate index -f patterns -t 3 -o /dev/full
    same "$(suffice locate index -f patterns -t 3 2>&1 | head -n 1)" "$(head -n 1 expected)"
}

test_mismatches_codes_and_ends() {
    index_of '>a\nGATTACACGG\n>b\nGATCACATGGNGATTACA\n'
    prints 'a 0 10 GATTACANGG 0 +' suffice locate index GATTACANGG --degenerate
    said_nothing
    prints 'a 0 10 GATTACANGG 0 +,b 0 10 GATTACANGG 1 +' suffice locate index GATTACANGG --degenerate --mismatches 1
    prints 'GGNGA 0' suffice count index GGNGA --degenerate
    prints 'GATTACA 2' suffice count index GATTACA --mismatches 0
    prints 'b 11 18 GATTACA 0 +' suffice locate index GATTACA --at-end
    prints 'TGG 0' suffice count index TGG --at-end
    prints 'a:1-7 2' suffice count index --region a:1-7
    prints 'b:9-13 0' suffice count index --region b:9-13
    refuses 1 nowhere suffice count index --region nowhere:1-2
}

test_max_hits_says_when_it_cuts() {
    index_of '>a\nCATCACCAAC\n'
    prints 'a 3 5 CA 0 +,a 6 8 CA 0 +' suffice locate index CA --max-hits 2
    said 'max-hits left out 1'
    exits 0 suffice locate index CA --max-hits 3
    said_nothing
}

test_docs_with_and_without_their_file() {
    local option
    printf '>a\nGATTACAGATTACA\n>b\nCCCC\n' >one.fa
    printf '>c\nTGTAATC\n' >two.fa
    for option in --no-verify --documents; do
        exits 0 suffice build --force -o index one.fa two.fa "$option"
        prints 'GATTACA a,GATTACA c,CCC b' suffice docs index GATTACA AAAA CCC
        prints 'GATTACA one.fa,GATTACA two.fa' suffice docs index GATTACA --by file
        prints 'GATTACA a' suffice docs index GATTACA --strand +
    done
    exits 0 suffice verify index
    rm index/documents
    refuses 3 documents suffice docs index A
}

test_near() {
    index_of '>b\nBANANA\n' --alphabet letters
    prints 'ANB b 1 2 b 0 0,ANA b 5 1 b 3 3,NB b 2 1 . . .,A . . . b 5 1' suffice near index ANB ANA NB A
}

test_hits_equal_seqkit_and_bowtie() {
    command -v seqkit >/dev/null && command -v bowtie >/dev/null || return 0
    genome 3 300 >input
    exits 0 suffice build -o index input
    pieces 40 11 >patterns
    same "$(suffice locate index -f patterns | sort)" "$(seqkit locate --bed -f patterns input | sort)"
    bowtie-build -q input bowtie-index >/dev/null
    same "$(suffice locate index -f patterns --mismatches 2 | cut -f 1,2,4,6 | sort)" \
        "$(bowtie --quiet -v 2 -a -f -x bowtie-index patterns |
            awk -v OFS='\t' '{ print $3, $4, $1, $2 }' | sort)"
}

run_tests
