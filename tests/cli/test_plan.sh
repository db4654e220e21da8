#!/usr/bin/env bash
# A build's algorithms, its dry run and its report.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

# reported KEY: a value in report.json.
reported() {
    sed -nE "s/^ *\"$1\": \"?([^\",]*).*/\1/p" report.json
}

# planned NAME: a value in the file plan.
planned() {
    awk -F '\t' -v name="$1" '$1 == name { print $2 }' plan
}

# within NAME VALUE
within() {
    (($2 <= $(planned "$1"))) || fail "the $1 was $2, over the forecast of $(planned "$1")"
}

test_all_algorithms_give_one_index() {
    local algorithm
    { genome 3 500 && genome 2 500 && printf '>ac\n' && printf 'AC%.0s' {1..5000}; } >input
    for algorithm in auto doubling dc3; do
        exits 0 suffice build -o "$algorithm" input --algorithm "$algorithm" --shards 3 \
            --report report.json
        [[ $algorithm == auto ]] || same "$(reported path)" "whole text"
        exits 0 diff -r auto "$algorithm"
    done
    refuses 2 'auto, doubling, dc3' suffice build -o index input --algorithm quick
}

test_a_dry_run_prints_a_plan_and_leaves_nothing() {
    genome 2 100 >input
    mkdir scratch
    exits 0 suffice build -o index input --dry-run --shards 2 --tmp scratch
    said 'of memory, .* of scratch'
    rmdir scratch
    holds input
    cp "$OUT" plan
    same "$(cut -f 1 plan | xargs)" "path suffixes shards threads memory scratch index"
    same "$(planned suffixes) $(planned shards)" "12002 2"
    exits 0 suffice build -q -o index input --dry-run --shards 2 --report report.json
    said_nothing
    same "$(reported index)" "$(planned index)"
    holds input plan report.json
    refuses 2 '--report' suffice build -o index input --dry-run --report -
}

test_a_dry_run_replaces_no_index() {
    index_of '>old\nACGT\n'
    exits 0 suffice build -o index - --force --dry-run <<<$'>new\nGGCC'
    prints 'old 0 4 0' suffice export index segments
    holds index input
}

test_a_build_stays_within_its_forecasts() {
    [[ -z ${SUFFICE_SANITIZED:-} ]] || return 0 # too slow, and their memory would count
    local algorithm options
    { genome 2 15000 && genome 1 15000; } >input
    for algorithm in auto doubling dc3; do
        options=(-q -o index input -m 32M -t 2 --algorithm "$algorithm" --tmp scratch)
        mkdir scratch
        suffice build "${options[@]}" --dry-run >plan
        exits 0 env time -f %M -o peak "$SUFFICE" build "${options[@]}" --report report.json
        rmdir scratch
        same "$(reported path)" "$(planned path)"
        within scratch "$(reported peak_scratch)"
        within index "$(fact bytes)"
        within memory $(($(<peak) * 1024))
        (($(planned memory) <= 32 << 20)) || fail "the forecast is over the budget"
        rm -r index
    done
}

test_a_report_has_every_figure() {
    local key
    index_of "$(genome 2 100)" --report report.json
    for key in peak_memory bytes_read bytes_written memory index; do
        (($(reported "$key") > 0)) || fail "no $key in: $(cat report.json)"
    done
    for key in path peak_scratch scratch phases name seconds; do
        [[ -n $(reported "$key") ]] || fail "no $key in: $(cat report.json)"
    done
    same "$(reported suffixes) $(reported index_bytes) $(reported shards_reused)" \
        "$(fact suffixes) $(fact bytes) 0"
    index_of '>a\nACGT\n' --report -
    grep -q '"suffixes": 5,' "$OUT" || fail "no report in: $(cat "$OUT")"
}

test_an_unwritable_report_is_refused_first() {
    genome 1 10 >input
    refuses 1 nowhere/report suffice build -o index input --report nowhere/report
    refuses 1 'cannot create' suffice build -o index input --report .
    holds input
}

test_a_failed_build_leaves_the_report_as_it_was() {
    echo precious >old
    refuses 1 missing suffice build -q -o index missing --report old
    refuses 1 missing suffice build -q -o index missing --report new
    same "$(cat old)" precious
    holds old
}

run_tests
