#!/usr/bin/env bash
# Results that cannot be written.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"
# shellcheck source=tests/cli/queries.sh
source "$(dirname "$0")/queries.sh"

prepare() {
    genome 1 3000 >input
    exits 0 suffice build -o index input
}

to_full_disk() {
    "$@" >/dev/full
}

into_head() {
    "$@" | head -c 1
}

test_a_full_disk_is_one_message() {
    prepare
    refuses 1 'stdout: cannot write' to_full_disk suffice info index
    refuses 1 'stdout: cannot write' to_full_disk suffice count index A
    refuses 1 'stdout: cannot write' to_full_disk suffice locate index A C
    refuses 1 'stdout: cannot write' to_full_disk suffice export index sa
    refuses 1 'stdout: cannot write' to_full_disk suffice --help
}

test_a_file_cut_short_is_removed() {
    prepare
    refuses 1 'result: cannot write' limited -f 8 suffice export index lcp -o result
    refuses 1 'cannot create' suffice locate index A -o nowhere/result
    holds index input
}

# Messages go through a pipe, which the limit does not touch.
without_room() {
    limited -f 0 "$@" 2>&1 | cat >&2
}

test_no_query_dies_for_want_of_room() {
    genome 3 20 >input
    exits 0 suffice build -o index input
    ln -s /dev/full full
    local -x ASAN_OPTIONS=$NO_LEAK_CHECK
    local query words
    for query in "${QUERIES[@]}"; do
        read -ra words <<<"$query"
        refuses 1 'result: cannot write: File too large' without_room suffice "${words[@]}" -qo result
        refuses 1 'full: cannot write: No space left' suffice "${words[@]}" -qo full
    done
    refuses 1 'plot: cannot write' without_room suffice kmers index -k 3 --plot plot
    holds full index input
}

test_a_link_is_not_removed() {
    prepare
    ln -s target link
    refuses 1 'link: cannot write' limited -f 8 suffice export index text -o link
    holds index input link
}

test_no_query_writes_into_its_index() {
    genome 3 20 >input
    exits 0 suffice build -o index input
    ln -s index/text soft
    ln index/summary hard
    local -x ASAN_OPTIONS=$NO_LEAK_CHECK
    local query words target
    for query in "${QUERIES[@]}"; do
        read -ra words <<<"$query"
        refuses 2 'into the index' suffice "${words[@]}" -o index/manifest
    done
    for target in soft hard ./index/../index/shard-00000 index/new; do
        refuses 2 "output $target would write into the index" suffice count index/ A -o "$target"
    done
    refuses 2 'plot index/text would' suffice kmers index -k 3 --plot index/text
    exits 0 suffice verify index
}

test_no_input_is_overwritten() {
    prepare
    echo r0:1-9 >list
    ln -s input link
    local before
    before=$(cat input list)
    refuses 2 'would overwrite input' suffice count index -f input -o link
    refuses 2 'would overwrite list' suffice extract index -o list -f list
    refuses 2 'would overwrite link' suffice mem index list link -o input
    refuses 2 'would overwrite input' suffice mem index input --plot input
    refuses 2 'would overwrite input' suffice build -o other input --report input
    refuses 2 'would overwrite standard input' suffice locate index -f - -o input <./link
    refuses 2 'would overwrite link' suffice kmers index -k 3 -o input --plot link
    same "$(cat input list)" "$before"
    holds index input link list
}

test_a_pattern_is_no_input_file() {
    prepare
    touch ACGT
    exits 0 suffice count index ACGT -o ACGT
    grep -q '^ACGT' ACGT || fail "no count"
}

test_a_closed_pipe_ends_quietly() {
    prepare
    exits 0 into_head suffice locate index A C
    said_nothing
    exits 0 into_head suffice export index sa
    said_nothing
}

run_tests
