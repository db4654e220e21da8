#!/usr/bin/env bash
# extract and lce.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

test_extract_restores_every_letter() {
    index_of '>a\nNNacGUR-Ygu\n>e\n>n\nNNNN\n>s:1-2\nGATTACA\n' --skip-masked --alphabet dna
    prints '>a,NNACGTR-YGT,>e,>n:2-9,NNN,>s:1-2,GATTACA,>s:1-2:3,TTACA' \
        suffice extract index a e n:2-9 s:1-2 s:1-2:3
    same "$(cat "$ERR")" 'suffice: warning: n:2-9 is cut at the end of its record, which has 4 letters'
    prints '>a:3-8,ACG,TR-' suffice extract index a:3-8 --width 3
    prints '>a:12' suffice extract index a:12
    said 'past the end'
}

test_extract_gives_back_a_raw_file() {
    index_of 'Two\nlines\0and\xff' --raw
    suffice extract index input --bare | cmp - input
    prints '>input:1-3,Two' suffice extract index input:1-3
}

test_extract_equals_samtools() {
    command -v samtools >/dev/null || return 0
    genome 3 1200 | sed '5~7s/A/N/g; 40,44s/./N/g; 9~50s/C/R/' >genome.fa
    exits 0 suffice build -q -o index genome.fa
    printf '%s\n' r0 r2:60 r1:1-60 r1:1-61 r0:2,000-70,000 '{r1}:1k-1.5k' r2:-120 r2:71990-80000 \
        r1:72000 r1:72001 >regions
    exits 0 suffice extract index -f regions
    samtools faidx genome.fa -r regions 2>/dev/null | cmp - "$OUT"
    printf '>codes\nACGTRYKMSWBDHVN-*.ACGTACGTA\n' >>genome.fa
    rm genome.fa.fai
    exits 0 suffice build -q --force -o index genome.fa
    local options words
    for options in '-n 0' '-i' '--reverse-complement --length 7'; do
        read -ra words <<<"$options"
        exits 0 suffice extract index codes -r regions codes:2-6 "${words[@]}"
        samtools faidx genome.fa codes -r regions codes:2-6 "${words[@]}" 2>warnings | cmp - "$OUT"
        same "$(wc -l <"$ERR")" "$(wc -l <warnings)"
    done
}

G='>g\nTTGACCGATTACAGGCATCGGAATTCAAGCTGAGTCCTAGGATCCATGCA\n'

test_extract_reads_the_other_strand() {
    index_of "$G>c\nARYKMSWBDHVN\n" --alphabet dna
    prints '>g:7-19/rc,GATGCCTG,TAATC,>c/rc,NBDHVWSK,MRYT' suffice extract index -i g:7-19 c -n 8
    refuses 1 'g:19-7: it ends before it starts; .* use -i g:7-19$' suffice extract index g:19-7
    refuses 2 'not both' suffice extract index g -n 5 --width 6
    index_of '>p\nMEFPQW\n'
    refuses 2 '-i is for DNA' suffice extract index p -i
    refuses 1 'it ends before it starts$' suffice extract index p:3-2
    refuses 1 'stdin:1: only DNA has a reverse strand' suffice extract index -f - <<<'p 0 3 . 0 -'
}

test_extract_reads_bed() {
    index_of "$G>track\nACGT\n>g:1-2\nCCCC\n"
    local header
    for header in -q --header --comment-header; do
        suffice locate index GATGCCTGTAATC "$header" >hits
        prints '>g:7-19/rc,GATGCCTGTAATC' suffice extract index -f - <hits
    done
    prints '>g:7-19,GATTACAGGCATC' suffice extract index -f hits -i
    printf '%b\r\n' '# g 0 1' 'browser position g:1-9' 'track name="my hits"' 'g 0 3' \
        'g\t0\t3\tM13 F\t\t-' 'g  0\t3 x 0 . 1 2' 'track\t1\t3' 'g:1-2\t0\t1' 'g 4 4' g:2-3 >rows
    prints '>g:1-3,TTG,>g:1-3/rc,CAA,>g:1-3,TTG,>track:2-3,CG,>g:1-2:1-1,C,>g:5-4,>g:2-3,TG' \
        suffice extract index -f rows
    said_nothing
    prints '>g:48-60/rc,TGC' suffice extract index -f - <<<'g 47 60 x 0 -'
    said 'g:48-60 is cut'
    refuses 1 "stdin:1: no record is named 'g:5'" suffice extract index -f - <<<'g:5 0 3'
    refuses 1 'stdin:1: .*ends before it starts' suffice extract index -f - <<<'g 19 6'
    refuses 1 'stdin:1: columns 2 and 3' suffice extract index -f - <<<$'g\t-1\t3'
}

test_an_empty_list_has_no_answers() {
    index_of "$G"
    prints '' suffice extract index -f - </dev/null
    prints '' suffice extract index -r - <<<'#record start end'
}

test_files_may_be_untidy() {
    index_of '>a\nGATTACA\n'
    printf '\xef\xbb\xbfa:1-2\r\n\r\n a:3-4\t\ra:7' >regions
    prints '>a:2-2,A,>a:1-2,GA,>a:3-4,TT,>a:7,A' suffice extract index a:2-2 -f - <regions
    printf '\r\nb\n' >>regions
    refuses 1 "regions:5: no record is named 'b'" suffice extract index -f regions -o out.fa
    gzip regions
    refuses 1 "regions.gz:5: no record is named 'b'" suffice extract index -f regions.gz -o out.fa
    refuses 1 'missing: cannot open' suffice extract index -f missing
    refuses 1 'is a folder' suffice extract index -f .
    holds index input regions.gz
}

test_bad_regions_leave_no_answer() {
    index_of '>a\nGATTACA\n'
    refuses 1 "no record is named 'chr1'" suffice extract index a chr1:1-5
    refuses 1 'count from 1' suffice extract index a a:0-5
    refuses 1 'ends before it starts' suffice extract index a:5-4
    refuses 2 'give a region' suffice extract index
}

test_lce_stops_at_n_and_at_the_end() {
    index_of '>a\nGATTNCAGATT\n>b\nGATTNCA\n'
    prints 'length,4' suffice lce index a:1 b:1 --header
    printf 'a:8 a:1\na:5\tb:5\na:6  b:6\na:6 a:6\na:1 b:2\na:1-2 b:1\n' >pairs
    prints '4,0,2,6,0,2' suffice lce index -f pairs
}

test_lce_names_a_bad_line() {
    index_of '>a\nGATTACA\n'
    refuses 1 'stdin:2: .*two places' suffice lce index -f - <<<$'\na:1'
    refuses 1 'stdin:1: .*two places' suffice lce index -f - <<<'a:1 a:2 a:3'
    refuses 1 'a:8: the record has only 7 letters' suffice lce index a:1 a:8
    refuses 2 'two places' suffice lce index a:1
}

test_a_read_only_index_works() {
    index_of '>a\nGATTACA\n'
    chmod -R a-w index
    prints 1 suffice lce index a:2 a:5
    prints 1 suffice lce index a:2 a:5 --preload
    chmod -R u+w index
}

test_extract_goes_round_a_circle() {
    index_of '>a\nGATTACA\n'
    prints '>a:6-10,CAGAT,>a:7-16,AGATTACAGA' suffice extract index --circular a:6-10 a:7-16
    suffice locate index ATCTG --circular >hits.bed
    prints '>a:6-10/rc,ATCTG' suffice extract index --circular -f hits.bed
    prints '>a:6-10/rc,TG' suffice extract index -f hits.bed
    said 'is cut at the end'
}

run_tests
