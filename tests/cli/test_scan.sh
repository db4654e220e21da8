#!/usr/bin/env bash
# The commands that need no index: scan, automaton, palindrome and rotate.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

# like_locate ARGUMENT...: on `input` and `index`, with at least one row.
like_locate() {
    suffice locate index "$@" >located 2>/dev/null
    [[ -s located ]] || fail "no hits for: $*"
    exits 0 suffice scan input "$@"
    cmp "$OUT" located || fail "scan differs from locate for: $*"
}

test_scan_prints_the_rows_of_locate() {
    {
        genome 2 30
        printf '>e\n>r0\nacgNNugauuccGAATTC\n>r0#2\nCCAAC\n>r0\nGTAGGAATTC\n'
    } >input
    suffice build -q -o index input 2>/dev/null
    printf '>p\nACGT\n>empty\n>p\nugau\n>gap\nCGNNT\n' >patterns
    like_locate GAATTC ACG -f patterns --header
    said 'warning: in gap'
    said 'shown as r0#2'
    like_locate GGAATC ACG --strand - --mismatches 1
    like_locate RAATTY TNC --degenerate --at-end
    gzip <input | suffice scan -q - GAATTC ACG --algorithm kmp 2>/dev/null |
        cmp - <(suffice locate index GAATTC ACG)

    index_of '>p\nMKV*LLAmkvDEL\n' --skip-masked
    suffice scan -q input VL lla MKV BZJ --degenerate --skip-masked |
        cmp - <(suffice locate index VL lla MKV BZJ --degenerate)
    index_of 'a b\n\0a b' --raw
    prints 'input 6 8 _b 1 +' suffice scan --raw input _b --at-end --mismatches 1
}

test_scan_on_circles() {
    {
        genome 3 2
        printf '>e\n>four\nACGT\n>run\nAAAA\n>gap\nGTNAC\n>site\nTTCAAAAGAA\n'
    } >input
    suffice build -q -o index input 2>/dev/null
    prints 'site 7 13 GAATTC 0 +' suffice scan -q input GAATTC --circular
    like_locate --circular GTAC AAAAA ACGTACGT ACGTACGTA TTT
    like_locate --circular GTAC TTTTTT --mismatches 1 --strand -
    like_locate --circular RAATTY --degenerate
    like_locate --circular AA --at-end
    gzip <input | suffice scan -q - --circular AAG TAC --algorithm karp-rabin -m 16M |
        cmp - <(suffice locate index --circular AAG TAC)
    if command -v seqkit >/dev/null; then
        same "$(suffice scan -q input --circular AAG TAC AAAA GAATT | sort)" \
            "$(seqkit locate -c --bed -p AAG -p TAC -p AAAA -p GAATT input | sort)"
    fi
}

# More hits and names than the least budget holds.
test_scan_spills_to_scratch() {
    awk 'BEGIN { for (i = 0; i < 30000; i++) print ">r" i % 20000 "\nAAAAAAAAAAAATTTT" }' >input
    suffice build -q -o index input 2>/dev/null
    like_locate AAT A -m 16M
    exits 1 suffice scan -q input A --tmp missing
    said 'missing/.*cannot create'
}

test_scan_refuses() {
    printf '>p\nMKVLLA\n' >input
    refuses 2 'kmp finds only exact hits' suffice scan -q input MK --algorithm kmp --mismatches 1
    refuses 2 "reverse strand.*file's alphabet is protein" suffice scan -q input MK --strand -
    refuses 1 'input:1: this looks like protein' suffice scan input MK --alphabet dna
    refuses 2 'would overwrite' suffice scan input MK -o input
    refuses 2 'only one of the two' suffice scan - -f -
    refuses 2 'unknown option --preload' suffice scan input MK --preload
    echo M1 >>input
    refuses 1 'input:3: the digit' suffice scan input MK --alphabet protein -q -o rows
    holds input
}

test_banana() {
    printf '>b\nBANANA\n' >input
    prints 'record states distinct_substrings,b 10 15' suffice automaton input --alphabet letters --header
    prints 'b 1 6' suffice palindrome input --alphabet letters
    prints '>b,ABANAN' suffice rotate input
    exits 0 suffice automaton input --alphabet letters --dot --links
    same "$(grep -c 'label=[0-9]' "$OUT") $(grep -c dashed "$OUT") $(grep -c double "$OUT")" '10 9 4'
    if command -v dot >/dev/null; then
        dot -Tsvg "$OUT" >/dev/null
    fi
}

test_records_and_segments() {
    printf '>x\nttGAAUUCa\n>e\n>x\nAANAA\n' >input
    prints 'x 1 9,e 0 0,x#2 0 0' suffice palindrome input --complement
    prints '>x,AATT,CATT,G,>e,>x#2,AAAA,N' suffice rotate input --width 4
    printf '>x\nCCAATTCC\n' >other
    prints 'x 3 8,x#3 2 7' suffice automaton input --common other
    refuses 2 'would overwrite' suffice automaton input --common other -o other
    refuses 2 'only DNA has a complement' suffice palindrome input --complement --raw
}

test_a_record_past_the_budget_is_refused_with_the_budget_that_it_needs() {
    genome 1 4000 >input
    refuses 2 'limit is 1000 letters' suffice automaton -q input --dot
    refuses 1 'record r0 has 240000 letters, and at 58 bytes' suffice automaton -q input -m 16M
    exits 0 suffice automaton input -m "$(awk '{ print $NF }' "$ERR")"
}

run_tests
