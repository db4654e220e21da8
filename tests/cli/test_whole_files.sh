#!/usr/bin/env bash
# A file of results appears whole or not at all.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

prepare() {
    index_of '>a\nGATTACA\n'
    echo earlier >result
}

# interrupt SIGNAL: sends it to a run that has written rows, and waits for more regions.
interrupt() {
    local status=0 run
    mkfifo regions
    # Job control keeps the shell from making the run ignore SIGINT.
    set -m
    "$SUFFICE" extract index -q -f regions -o result &
    run=$!
    set +m
    exec 3>regions
    until [[ -s $(echo result.*.part) ]]; do
        printf 'a\n%.0s' {1..20000} >&3
    done
    kill -s "$1" $run
    wait $run 2>/dev/null || status=$?
    exec 3>&-
    rm regions
    same "$(kill -l $status)" "$1"
}

test_an_interrupt_keeps_the_earlier_file() {
    prepare
    interrupt TERM
    # A signal that this test was told to ignore stays ignored in the run.
    local signal
    for signal in INT HUP; do
        [[ -n $(trap -p $signal) ]] || interrupt $signal
    done
    same "$(cat result)" earlier
    rm result
    interrupt TERM
    holds index input
}

test_a_failure_keeps_the_earlier_files() {
    prepare
    cp result plot
    refuses 1 'no record' suffice extract index -f - -o result <<<$'a\nb'
    refuses 1 'missing' suffice mem index input missing -o result --plot plot
    refuses 1 'No space' suffice mem index input -o /dev/full --plot plot
    refuses 1 'No space' suffice kmers index -k 2 --dump -o /dev/full --plot plot
    (ulimit -f 0 && ! suffice build -q -o other input --dry-run --report result 2>/dev/null)
    same "$(cat result plot)" $'earlier\nearlier'
    holds index input plot result
}

test_a_replaced_file_keeps_its_permissions_and_links() {
    prepare
    chmod 640 result
    mkdir folder
    ln -s ../result folder/soft
    ln -s folder/soft softer
    exits 0 suffice extract index a:1-2 --bare -o softer
    same "$(cat result) $(stat -c %a result) $(readlink softer folder/soft | xargs)" \
        'GA 640 folder/soft ../result'
    ln result hard
    refuses 1 'no record' suffice extract index -f - -o hard <<<$'a\nb'
    same "$(cat result)" GA
    exits 0 suffice extract index a:3-3 --bare -o hard
    same "$(cat result)" T
    ln -s new dangling
    (umask 027 && suffice extract index a --bare -o dangling)
    same "$(cat new) $(stat -c %a new)" 'GATTACA 640'
    holds dangling folder hard index input new result softer
}

test_descriptors_and_pipes_are_written_directly() {
    prepare
    local before
    before=$(stat -c %i result)
    suffice extract index a --bare -o /dev/stdout >result
    same "$(cat result) $(stat -c %i result)" "GATTACA $before"
    same "$(suffice extract index a --bare -o /dev/fd/1)" GATTACA
    mkfifo pipe
    suffice extract index a --bare -o pipe &
    same "$(cat pipe)" GATTACA
    wait $!
}

test_the_longest_name_works() {
    prepare
    local name
    name=$(printf 'n%.0s' {1..255})
    exits 0 suffice extract index a --bare -o "$name"
    same "$(cat "$name")" GATTACA
    refuses 1 'cannot create' suffice extract index a -o "n$name"
}

# Permissions do not bind root until it gives up the right to override them.
bound() {
    if ((EUID == 0)); then
        setpriv --bounding-set -dac_override --inh-caps -dac_override "$@"
    else
        "$@"
    fi
}

test_permissions_decide_as_for_any_write() {
    prepare
    chmod a-w result
    bound test ! -w result 2>/dev/null || return 0
    refuses 1 'result: cannot create' bound "$SUFFICE" extract index a -o result
    chmod u+w result
    chmod a-w .
    exits 0 bound "$SUFFICE" extract index a --bare -o result
    same "$(cat result)" GATTACA
    refuses 1 'no record' bound "$SUFFICE" extract index -f - -o result <<<$'a\nb'
    same "$(cat result)" ''
    chmod u+w .
}

run_tests
