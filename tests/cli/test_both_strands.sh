#!/usr/bin/env bash
# build --both-strands, and the commands that do not gain from it.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

# The tests in C look for leaks, which would take half of the time here.
export ASAN_OPTIONS=detect_leaks=0

{
    genome 2 20 | sed '3s/^...../NNNNN/; 5y/ACGT/acgt/; 9s/.$/R/'
    printf '>empty\n>tail\nAAAAAAAAAAAAGAATTCAAAAAAAAAN\n'
} >"$WORK/input"
suffice build -q -o "$WORK/plain" "$WORK/input"
suffice build -q -o "$WORK/both" --both-strands --shards 3 "$WORK/input"

# alike COMMAND ARGUMENT...: it prints something, and the same from both indexes.
alike() {
    exits 0 suffice "$1" "$WORK/plain" "${@:2}"
    [[ -s $OUT ]] || fail "nothing from: $*"
    suffice "$1" "$WORK/both" "${@:2}" | cmp - "$OUT" || fail "a difference in: $*"
}

test_commands_print_what_they_print_on_a_plain_index() {
    alike records
    alike extract r0 r1:55-70 empty tail --keep-case
    alike extract -i tail:20-28 r0:60-70
    alike lce tail:1 tail:19
    alike lce r0:1 r0:1
    alike near A C G T TTTTTTTTTTTTTTTT TTTTTTTTTGAATTC GATTACA AAAAAAAAAAAAAAAA
    alike mem "$WORK/input" -maxmatch -l 6 -b -c
    alike mem "$WORK/input" -maxmatch -l 14 --paf
    local part
    for part in text sa lcp bwt segments; do
        alike export $part
    done
}

test_the_rest_asks_for_a_plain_index() {
    local kind
    for kind in -mum -mumreference --longest --statistics; do
        refuses 2 'needs a plain index' suffice mem "$WORK/both" "$WORK/input" $kind
    done
    refuses 2 'needs a plain index' suffice tree "$WORK/both" GATT
}

test_the_text_is_followed_by_its_mirror() {
    index_of '>a\nAACNNg\n>e\n>b\nTG\n' --both-strands
    same "$(suffice export index text --both-strands | tr '\0' '#')" 'AAC#G#TG#CA#C#GTT#'
    prints 'a 0 3 0,a 5 6 4,b 0 2 6,b 0 2 9,a 5 6 12,a 0 3 14' \
        suffice export index segments --both-strands
    same "$(fact both_strands) $(fact records) $(fact letters) $(fact segments) $(fact suffixes)" \
        'true 3 8 6 18'
    refuses 2 'build --both-strands' suffice export "$WORK/plain" sa --both-strands
}

test_other_tools_agree_with_its_arrays() {
    exits 0 suffice verify "$WORK/both" --divsufsort
    local part
    for part in text sa lcp; do
        exits 0 suffice export "$WORK/both" $part --both-strands -o $part
    done
    exits 0 suffice verify --text text --sa sa --lcp lcp --terminated
}

test_only_dna_is_taken() {
    printf '>p\nMKVLEEQQPFILMKVLEEQQPFIL\n' >protein
    refuses 1 'protein: this looks like protein, and --both-strands takes only DNA' \
        suffice build -q -o index --both-strands protein
    refuses 2 'is for DNA' suffice build -q -o index --both-strands --raw protein
    refuses 2 'is for DNA' suffice build -q -o index --both-strands --alphabet letters protein
    refuses 2 'only with --format suffice' \
        suffice build -q -o index --both-strands --format bwa "$WORK/input"
    holds protein
}

test_an_aligners_files_beside_it_stay_the_same() {
    exits 0 suffice build -o alone --format bwa "$WORK/input"
    exits 0 suffice build -o index --format suffice,bwa --both-strands --shards 3 "$WORK/input"
    diff -r index "$WORK/both"
    cmp alone.bwt index.bwt
    cmp alone.sa index.sa
}

test_the_option_is_part_of_what_a_build_is() {
    local build=(suffice build -o index --shards 3 "$WORK/input")
    exits 0 "${build[@]}" --stage prepare
    exits 3 "${build[@]}" --stage shards --both-strands
    said 'the option --both-strands has changed'
    exits 0 "${build[@]}" --stage prepare --both-strands
    said 'starting afresh'
    exits 0 "${build[@]}" --stage shards --task 1/2 --both-strands
    exits 0 "${build[@]}" --both-strands
    said resuming
    diff -r index "$WORK/both"
}

test_a_dry_run_plans_for_both_strands() {
    exits 0 suffice build -o index --shards 3 --both-strands --dry-run "$WORK/input"
    holds
    cp -r "$WORK/both" index
    same "$(awk '$1 == "suffixes" { print $2 }' "$OUT")" "$(fact suffixes)"
    (($(awk '$1 == "index" { print $2 }' "$OUT") >= $(fact bytes))) || fail "the forecast is low"
}

run_tests
