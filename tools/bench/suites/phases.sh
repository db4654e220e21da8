# shellcheck shell=bash disable=SC2154 # tools/benchmark sets the options and $scratch
# Where a build's time goes, and what a second thread gains.

phases_row() {
    local name=$1 ends all
    ends=$(phase_seconds "$name" two read join publish)
    all=$(phase_seconds "$name" two read plan sample sort join publish)
    row "\`$name\`" "$(phase_seconds "$name" two read)" \
        "$(phase_seconds "$name" two plan sample)" "$(phase_seconds "$name" two sort)" \
        "$(phase_seconds "$name" two join publish)" "$(divide "${ends}e2" "$all" 1)%" \
        "$(divide "$(seconds_of "$name" one)" "$(seconds_of "$name" two)")x" \
        "$(divide "$(seconds_of "$name" pinned)" "$(seconds_of "$name" two)")x"
}

# With one thread, reading ahead and writing would otherwise use a second core.
on_one_core() {
    local cores
    cores=$(taskset --cpu-list --pid $$ | sed 's/.*: //')
    taskset --cpu-list --pid "${cores%%[,-]*}" $$ >/dev/null
    "$@"
    taskset --cpu-list --pid "$cores" $$ >/dev/null
}

run_suite() {
    local name round
    heading Input Read Sample "Sort, check, write" "Join, publish" "First and last, of all" \
        "2 threads over 1" "2 cores over 1"
    for name in chrx mix strains pan; do
        borrow "$name"
        for ((round = 1; round <= rounds; round++)); do
            threads=1 build_once "$name" "$round" one "$(budget_of "$name")"
            threads=1 on_one_core build_once "$name" "$round" pinned "$(budget_of "$name")"
            threads=2 build_once "$name" "$round" two "$(budget_of "$name")"
        done
        discard "$name"
        phases_row "$name"
    done
}
