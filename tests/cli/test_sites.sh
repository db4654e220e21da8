#!/usr/bin/env bash
# count, locate and docs with --edits, PAMs and --circular.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

test_edits_and_their_alignments() {
    index_of '>a\nCCCGATTCAGGCCC\n>b\nGGCCTGTAATCGG\n>c\nGGGATTAGCAGGTT\n'
    prints 'a 3 11 GATTACAGG 1 +,b 2 11 GATTACAGG 0 -,c 2 12 GATTACAGG 1 +' \
        suffice locate index GATTACAGG --edits 1
    prints 'record start end name mismatches strand cigar sequence,'\
'a 3 11 GATTACAGG 1 + 4=1I4= GATTCAGG,b 2 11 GATTACAGG 0 - 9= GATTACAGG,'\
'c 2 12 GATTACAGG 1 + 5=1D4= GATTAGCAGG' \
        suffice locate index GATTACAGG --edits 1 --sequence --cigar --header
    prints 'b 2 11 GATTACAGG 0 -' suffice locate index GATTACAGG --edits 2 --best
    prints 'b 2 11 GATTGCAGG 1 - 4=1X4=' suffice locate index GATTGCAGG --mismatches 1 --cigar
    prints 'b:3-11 3' suffice count index --region b:3-11 --edits 1
    prints 'GATTACAGG a,GATTACAGG c' suffice docs index GATTACAGG --edits 1 --strand +
}

test_a_pam_must_match_and_is_part_of_the_hit() {
    index_of '>a\nTTTAGATTACATGGCGATTACATCG\n>b\nCCAGTAATC\n'
    prints 'a 4 14 GATTACA 0 + GATTACATGG' suffice locate index GATTACA --pam NGG --sequence
    prints 'a 4 14 GATTACA 0 + 10=,b 0 9 GATTACA 1 - 6=1I3=' \
        suffice locate index GATTACA --pam ngg --edits 1 --cigar
    prints 'a 0 11 GATNACA 1 +' suffice locate index GATNACA --pam-before TTTV --mismatches 1
}

test_wrong_options_are_refused() {
    index_of '>a\nGATTACA\n'
    refuses 2 'not both' suffice count index GAT --edits 1 --mismatches 1
    refuses 2 '1000' suffice count index GAT --edits 1001
    refuses 2 'letter 2 of the PAM' suffice locate index GAT --pam 'N?G'
    refuses 2 'only once' suffice locate index GAT --pam NGG --pam NAG
    refuses 2 'needs a value' suffice locate index GAT --pam-before ''
    for option in --edits=1 --pam=NGG --pam-before=TTTV --cigar; do
        exits 2 suffice scan input GAT "$option"
    done
}

test_a_flood_of_hits_streams_within_the_budget() {
    genome 2 300 >input
    exits 0 suffice build -q -o index input
    local search=(index GATTACAGATTACAGATTAC --edits 10 --threads 1)
    suffice locate "${search[@]}" >roomy
    suffice locate "${search[@]}" --memory 64K | cmp - roomy
    same "$(suffice count "${search[@]}" | cut -f 2)" "$(wc -l <roomy)"
}

# The patterns are no palindromes, which seqkit reports on both strands.
test_circular_hits_equal_those_of_seqkit() {
    command -v seqkit >/dev/null || return 0
    { genome 20 1 && printf '>short\nAC\n>run\nAAA\n>gapped\nCAGNNTTAC\n'; } >input
    printf '>%s\n%s\n' a AAAA b ACA c ACAC d ACCAG e GT f GTTGA g AAAAAA h TTTTT >patterns
    printf '>%s\n%s\n' i RYKA j AWSGC >codes
    for kind in '' --both-strands; do
        exits 0 suffice build -q --force -o index input $kind
        same "$(suffice locate index -f patterns --circular | sort)" \
            "$(seqkit locate -c --bed -f patterns input | sort)"
        same "$(suffice locate index -f codes --circular --degenerate | sort)" \
            "$(seqkit locate -c --bed -d -f codes input | sort)"
    done
    # With mismatches, seqkit lets an N of the text be one, and gives no number of them.
    same "$(suffice locate index GTTGA --circular --mismatches 2 --strand + | grep -v gapped |
        cut -f 1-4 | sort)" \
        "$(seqkit locate -c --bed -P -m 2 -p GTTGA input | grep -v gapped | cut -f 1-4 | sort)"
}

run_tests
