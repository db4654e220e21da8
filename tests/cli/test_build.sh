#!/usr/bin/env bash
# Building: its options, its messages, and what it leaves behind.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

test_reads_several_files_gzip_and_stdin() {
    printf '>a\nGATTACA\n' | gzip >a.fa.gz
    printf '@b\nTTGATTACA\n+\n>IIIIIIII\n' >b.fq
    exits 0 suffice build -o index a.fa.gz b.fq - <<<$'>c\nCGATTACA'
    same "$(cat "$OUT")" ""
    holds a.fa.gz b.fq index
    mv index moved
    prints 'a 0 7 GATTACA 0 +,b 2 9 GATTACA 0 +,c 1 8 GATTACA 0 +' suffice locate moved GATTACA
}

test_options_shape_the_index() {
    mkdir scratch
    index_of '>a\nACGTacgtACGT\n' --skip-masked --no-verify --shards 3 --tmp scratch
    same "$(fact segments) $(fact verified) $(fact shards)" "2 false 3"
    rmdir scratch
    index_of '>p\nMKV*LLA\n'
    same "$(fact alphabet) $(fact segments) $(fact verified)" "protein 2 true"
    index_of '>p\nMKV*LLA\n' --alphabet letters
    same "$(fact alphabet) $(fact segments)" "letters 1"
}

test_a_log_has_timestamps_and_quiet_keeps_warnings() {
    printf '>x one\nACGT\n>x two\nGGCC\n' >input
    exits 0 suffice build -o index input
    said dna
    same "$(grep -vE '^\[[0-9-]{10} [0-9:]{8}\] [[:print:]]+$' "$ERR")" ""
    exits 0 suffice build -q -o quiet input
    said 'x#2'
    same "$(grep -v 'warning: ' "$ERR")" ""
}

test_a_terminal_gets_a_bar() {
    command -v script >/dev/null || return 0
    genome 1 1000 >input
    TERM=xterm exits 0 script -qec "$(printf %q "$SUFFICE") build -o index input" /dev/null </dev/null
    grep -qE '\[[# ]+\] +[0-9]+%' "$OUT" || fail "no bar in: $(cat -v "$OUT")"
}

test_only_force_replaces_an_index() {
    index_of '>old\nACGT\n'
    printf '>new\nGGCC\n' >input
    refuses 1 '--force' suffice build -q -o index input
    refuses 1 missing suffice build -q --force -o index missing
    prints 'old 0 4 0' suffice export index segments
    exits 0 suffice build --force -o index input
    prints 'new 0 4 0' suffice export index segments
    holds index input
}

test_a_folder_that_is_no_index_is_left_alone() {
    printf '>a\nACGT\n' >input
    mkdir folder
    echo precious >folder/notes
    refuses 1 folder suffice build -q --force -o folder input
    refuses 1 input suffice build -q --force -o input input
    holds folder input
    same "$(ls folder) $(cat folder/notes input | xargs)" "notes precious >a ACGT"
}

test_bad_input_leaves_no_index() {
    local text
    for text in '' 'ACGT\n' '>a\nNNNN\n' '>a\nAC7GT\n' '>a\nACGT>b\nAC\n' '@r\nACGT\n+\nII'; do
        printf '%b' "$text" >input
        refuses 1 '^suffice: ' suffice build -q -o index input
        holds input
    done
    genome 1 100 | gzip | head -c -4 >input
    refuses 1 input suffice build -q -o index input
    printf '>p\nMKVLLAEEFF\n' >input
    refuses 1 protein suffice build -q -o index input --alphabet dna
    refuses 1 folder suffice build -q -o index .
    holds input
}

test_a_failed_write_leaves_no_index() {
    genome 2 2000 >input
    refuses 1 'cannot write' limited -f 16 suffice build -q -o index input
    refuses 1 'cannot write' limited -f 512 suffice build -q -o index input
    refuses 1 nowhere suffice build -q -o nowhere/index input
    holds input
}

test_the_budget_bounds_the_resident_size() {
    genome 4 25000 >input
    refuses 2 32M suffice build -q -o index input -m 31M
    if [[ ${SUFFICE_SANITIZED:-} == 1 ]]; then
        return
    fi
    exits 0 env time -f %M -o peak "$SUFFICE" build -o index input -m 32M -t 2
    (($(<peak) <= 32 * 1024)) || fail "the peak was $(<peak) KiB"
}

run_tests
