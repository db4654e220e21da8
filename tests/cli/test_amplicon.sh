#!/usr/bin/env bash
# amplicon: its rows and options, and the forms of a primer sheet.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

# Many short runs would spend half of their time looking for leaks.
export ASAN_OPTIONS=detect_leaks=0

# On `g`, the pair A gives 6-46 on +, and the pair B gives 13-33 on -.
AF=GATTACAGGCATC AR=TGGATCCTAGGAC BF=TCAGCTTGAATT BR=GGCATCGGAATT
BOTH='g 6 46 a 0 +,g 13 33 b 0 -'

template() {
    index_of '>g\nTTGACCGATTACAGGCATCGGAATTCAAGCTGAGTCCTAGGATCCATGCA\n' "$@"
}

# sheet ROWS TEXT OPTION...: the text has printf's escapes.
sheet() {
    printf '%b' "$2" >primers
    prints "$1" suffice amplicon index -f primers "${@:3}"
}

# bad_sheet MESSAGE TEXT OPTION...
bad_sheet() {
    printf '%b' "$2" >primers
    refuses 1 "$1" suffice amplicon index -f primers "${@:3}"
}

test_rows_and_options() {
    template
    prints "record start end name mismatches strand sequence,g 13 33 $BF/$BR 0 - TCAGCTTGAATTCCGATGCC" \
        suffice amplicon index $BF $BR --header --sequence
    prints "g 6 46 5'-gaYTICAGGCATC-3'/$AR 0 +" suffice amplicon index "5'-gaYTICAGGCATC-3'" $AR
    said_nothing
    local near="near,GTTTACAGGCATC,TGGTTCCTAGGAC\nend,GATTACAGGCTTC,$AR\n"
    sheet '' "$near"
    sheet 'g 6 46 near 2 +' "$near" --mismatches 1
    sheet 'g 6 46 near 2 +,g 6 46 end 1 +' "$near" --mismatches 1 --exact-end 2
    sheet 'g 6 46 last 1 +' "last,GATTACAGGCATG,$AR\n" --mismatches 1 --exact-end 0
    sheet 'g 6 46 a 0 +' "a,$AF,$AR\nb,$BF,$BR\n" --min-size 40
    sheet 'g 13 33 b 0 -' "a,$AF,$AR\nb,$BF,$BR\n" --max-size 39
    template --both-strands
    sheet "$BOTH" "a,$AF,$AR\nb,$BF,$BR\n"
}

# The second pair overlaps at its 5' ends, so its product is longer than the circle.
test_circles() {
    index_of '>c\nAACCGATTGCAGGTTC\n'
    printf 'out,GCAGG,TCGGT\nround,ATCGG,GATTG\nlast,TCAACC,GAACCTG\n' >primers
    prints '' suffice amplicon index -f primers
    prints 'c 8 22 out 0 + GCAGGTTCAACCGA,c 4 23 round 0 - ATCGGTTGAACCTGCAATC,c 14 32 last 0 + TCAACCGATTGCAGGTTC' \
        suffice amplicon index -f primers --circular --sequence
    prints 'c 14 33 TCAACC/TGAACC 0 + TCAACCGATTGCAGGTTCA' \
        suffice amplicon index TCAACC TGAACC --circular --sequence
}

test_a_pair_in_each_row() {
    template
    sheet 'g 6 46 p1 0 +,g 13 33 p2 0 -' "p1 $AF $AR\np2 $BF $BR\n"
    sheet "$BOTH" "Order of May;;\nReverse (5'-3');Name;Fwd\n$AR;a;$AF\n;;\n$BR;b;$BF\n"
    said_nothing
    sheet "$BOTH" "Assay,Probe,Anti-sense,Sense\na,$BR,$AR,$AF\nb,$AR,$BR,$BF\n"
    said 'column 2 is not searched'
    sheet "$BOTH" "Name,Sequence,Name,Sequence\na,$AF,x,$AR\nb,$BF,y,$BR\n"
    sheet "$BOTH" "$AR\t$BF\t$AF\ta\n$BR\t$AF\t$BF\tb\n" --columns 4,3,1
    sheet "g 6 46 $AF/$AR 0 +" "$AF $AR\n" --columns 0,1,2
    sheet "$BOTH" "name,forward,reverse\na,$AF,$AR\nplanned,,\nb,$BF,$BR\n"
    said 'primers:3: the row has no sequence'
}

test_a_primer_at_a_time() {
    template
    sheet "$BOTH" ">a_F\n$AF\n>b-rev\n$BR\n>A_R\n$AR\n>b-fwd\n$BF\n"
    said_nothing
    sheet "$BOTH" "Name,Sequence\na (F),$AF\na (R),$AR\nFwd b,$BF\nRev b,$BR\n"
    sheet 'g 6 46 n_1 0 +,g 13 33 n_2 0 -' "n_1_LEFT $AF\nn_1_RIGHT $AR\nn_R2 $BR\nn_F2 $BF\n"
    sheet "$BOTH" "a,$AF\nb,$BF\na,$AR\nb,$BR\n"
    sheet "$BOTH" "Gene,Primer,Sequence\na,Forward,$AF\n,Reverse,$AR\nb,Reverse,$BR\n,Forward,$BF\n"
    said_nothing
    sheet 'g 6 46 27F/1492R 0 +' ">1492R\n$AR\n>27F\n$AF\n"
    sheet 'g 6 46 ompR/ompF 0 +' ">ompR\n$AF\n>ompF\n$AR\n"
    sheet 'g 6 46 uni/x 0 +,g 6 33 uni/y 0 +' "uni,$AF\nx,$AR\nuni,$AF\ny,$BF\n"
    sheet "g 6 46 $AF/$AR 0 +,g 13 33 $BF/$BR 0 -" "$AF\n$AR\n\n$BF\n$BR\n"
    sheet 'g 6 46 a 0 +,g 13 33 b_F/c_R 0 -' "a_F,$AF\na_R,$AR\nb_F,$BF\nc_R,$BR\n"
    said 'primers:3: b_F and c_R are taken as a pair'
}

test_what_cannot_be_paired_is_refused() {
    template
    bad_sheet 'primers:2: the row has no reverse' "name,forward,reverse\na,$AF,n/a\nb,$BF,$BR\n"
    bad_sheet 'primers:2: the row has no forward' "name,forward,reverse\na,,$AR\nb,$BF,$BR\n"
    bad_sheet 'primers:1: by its heading' "name,forward,reverse\na,$AF,\nb,$BF,\n"
    bad_sheet 'primers:1: it is not clear' "a,$AF,$AR,$BF\n"
    bad_sheet 'primers:1: it is not clear' "Name,Sequence,Reverse complement\na,$AF,$AR\n"
    bad_sheet 'it is not clear' "a,$AF,$AR,$BF\n" --columns 1,2,3,4
    bad_sheet 'primers:2: a second sequence' "Name,Sequence,Notes\na,$AF,$AR\nb,$BF,$BR\n"
    bad_sheet 'primers:1: the line has several parts' "$AF $AR\n$BF $BR\n"
    bad_sheet "primers:3: the primer $BF has no partner" "$AF\n$AR\n$BF\n"
    bad_sheet 'primers:1: the primer a_F has no partner' ">a_F\n$AF\n>b_F\n$BF\n>b_R\n$BR\n"
    bad_sheet 'primers:1: the primer a_F has no partner' ">a_F\n$AF\n>b_F\n$BF\n"
    bad_sheet 'primers:3: the primer a_P has no partner' "a_F,$AF\na_R,$AR\na_P,$BF\nb_P,$BR\n"
    bad_sheet 'primers:3: the primer a_R has no letters' ">a_F\n$AF\n>a_R\n"
}

test_usage() {
    template
    refuses 2 'give FORWARD and REVERSE' suffice amplicon index $AF
    refuses 2 'for a file' suffice amplicon index $AF $AR --columns 1,2,3
    refuses 2 'above --max-size, which is 4000' suffice amplicon index $AF $AR --min-size 5000 --header
    refuses 1 'is empty' suffice amplicon index $AF ''
    index_of '>p\nMKVLLAEFPQW\n'
    refuses 2 'only DNA' suffice amplicon index $AF $AR
}

# Short primers have many sites, and so overlapping and nested products.
draw_pairs() {
    genome 3 10 >input
    suffice build -q -o index input
    genome 1 40 | awk 'NR > 1 { print "p" NR, substr($0, 2, 5), substr($0, 20, 5) }' >primers
}

test_threads_and_memory_change_no_row() {
    draw_pairs
    suffice amplicon index -f primers --mismatches 1 --circular -t 1 >rows
    (($(cut -f 4 rows | uniq | wc -l) == 40)) || fail 'a pair has no product'
    suffice amplicon index -f - --mismatches 1 --circular -t 3 -m 16K <primers | cmp - rows
}

run_tests
