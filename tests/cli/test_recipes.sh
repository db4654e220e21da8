#!/usr/bin/env bash
# Runs the commands of docs/recipes.md on random sequence with planted answers.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

PAGE=$(realpath "$(dirname "$0")/../../docs/recipes.md")
RANDOM_BASES=$(genome 1 400 | tail -n +2 | tr -d '\n')

# follow HEADING: runs the commands under it, up to the first that fails.
follow() {
    awk -v heading="$1" '/^#/ { inside = sub(/^#+ /, "") && $0 == heading } inside && /^    /' \
        "$PAGE" >recipe.sh
    [[ -s recipe.sh ]] || fail "no commands under '$1'"
    PATH=$(dirname "$SUFFICE"):$PATH bash -euo pipefail recipe.sh
}

# bases FROM COUNT
bases() {
    echo "${RANDOM_BASES:$1:$2}"
}

turned() {
    fold -w 1 <<<"$1" | tac | tr -d '\n' | tr ACGT TGCA
}

# record NAME PIECE...
record() {
    printf '>%s\n' "$1"
    printf '%s\n' "${@:2}"
}

test_primers() {
    local left=GATTACAGGCATCGTTAGCA right=CCTAGGATCAATGCGTACTG near_left=GATTACAGGCTTCGTTAGCA
    {
        record one "$(bases 0 1000)" $left "$(bases 1000 460)" "$(turned $right)" \
            "$(bases 2000 4000)" "$(turned $right)"
        record two "$(bases 6000 200)" $near_left "$(bases 7000 60)" "$(turned $right)"
    } >genome.fa
    printf '%s\n' name,forward,reverse "gene,$left,$right" "absent,ACACACACACACGTGTGTGG,$right" >primers.csv
    exits 0 follow Recipes
    exits 0 follow Primers
    prints 'one 1000 1500 gene 0 +,two 200 300 gene 1 +' cat products.bed
}

test_crispr_off_targets() {
    local exact=GAGTCCGAGCAGAAGAAGAAGGG two_off=GAGTTAGAGCAGAAGAAGAAAGG
    local no_pam=GAGTCCGAGCAGAAGAAGAATGA five_off=CTCAGCGAGCAGAAGAAGAATGG
    record chr "$(bases 0 100)" $exact "$(bases 100 77)" "$(turned $two_off)" "$(bases 200 77)" \
        $no_pam "$(bases 300 77)" $five_off "$(bases 400 5000)" >genome.fa
    record EMX1 GAGTCCGAGCAGAAGAAGAA >guides.fa
    exits 0 follow Recipes
    exits 0 follow "CRISPR off-targets"
    prints "chr 100 123 EMX1 0 + $exact,chr 200 223 EMX1 2 - $two_off" cat targets.bed
}

# 100 bases come again, inverted.
test_a_mappability_track() {
    record chr "$(bases 0 500)" A "$(bases 1000 100)" A "$(bases 2000 398)" A \
        "$(turned "$(bases 1000 100)")" A "$(bases 3000 499)" >genome.fa
    exits 0 follow "A mappability track"
    prints 'chr 0 501 1,chr 501 566 0.5,chr 566 1001 1,chr 1001 1066 0.5,chr 1066 1566 1' \
        cat mappability.bedgraph
}

# Two reads of 50 bases overlap by 30, on opposite strands.
test_a_spectrum_for_genomescope() {
    local read
    for read in "$(bases 0 50)" "$(turned "$(bases 20 50)")"; do
        printf '%s\n' "@${read:0:9}" "$read" + "${read//?/I}"
    done >reads.fq
    exits 0 follow "A k-mer spectrum for GenomeScope"
    same "$(cat reads.histo)" $'1 40\n2 10'
}

# The single letters keep each match from running past its piece by chance.
test_comparing_two_genomes() {
    local a b c d
    a=$(bases 0 1000) b=$(bases 1000 1000) c=$(bases 2000 1000) d=$(bases 3000 1000)
    record chr "$a" A "$b" A "$c" A "$d" >genome.fa
    record strain "$a" C "$b" C "$(turned "$c")" C "$(bases 9000 298)" C "$d" C "$(bases 10000 199)" >strain.fa
    record plasmid "$(bases 11000 500)" >>strain.fa
    record late "$(bases 12000 149)" C "$(bases 13000 100)" >>strain.fa
    record other A "$(bases 13000 100)" >>genome.fa
    exits 0 follow Recipes
    exits 0 follow "Comparing two genomes"
    prints '0 1000 + 0,1001 2001 + 1001,3302 4302 + 3003,2002 3002 - 2002,150 250 + 1' cut -f 3-5,8 strain.paf
    prints 'late 0 150,plasmid 0 500,strain 3002 3302,strain 4302 4502' cat unmatched.bed
    grep -q '</svg>' strain.svg || fail "no plot"
}

# The other tool is sort(1) on every suffix.
sort_suffixes() {
    awk '{ for (i = 1; i <= length($0); i++) print substr($0, i), i - 1 }' text | LC_ALL=C sort |
        awk '{
            for (n = 0; n < length(last) && substr($1, n + 1, 1) == substr(last, n + 1, 1);) n++
            print $2 >"text.sa"
            print n >"text.lcp"
            last = $1
        }'
}

test_cross_validating() {
    local recipe="Cross-validating another tool's arrays"
    printf '%s' "$(bases 0 500)" "$(bases 100 100)" >text
    sort_suffixes
    exits 0 follow "$recipe"
    said 'agree with libdivsufsort'
    sed -i '300s/$/1/' text.lcp
    exits 3 follow "$recipe"
    sort_suffixes
    sed -i '300{h;d};301G' text.sa
    exits 3 follow "$recipe"
}

test_no_recipe_is_left_out() {
    same "$(grep -c '^## ' "$PAGE")" 6
}

run_tests
