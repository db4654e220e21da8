# shellcheck shell=bash disable=SC2154 # tools/benchmark sets the options and $scratch
# The whole-text path: its time and traffic, beside another build of suffice and on two MPI ranks.

# on_disk_row NAME BUDGET
on_disk_row() {
    local round other_cells=(- -)
    borrow "$1"
    for ((round = 1; round <= rounds; round++)); do
        build_once "$1" "$round" "$2" "$2"
        [[ -z $other ]] || suffice=$other build_once "$1" "$round" other "$2"
    done
    discard "$1"
    [[ -z $other ]] ||
        other_cells=("$(divide "$(seconds_of "$1" other)" 1)" "$(ratio_of "$1" other "$2")x")
    build_row "$1" "$2" "$(per_base "$1" "$2" bytes_read)" "$(per_base "$1" "$2" bytes_written)" \
        "${other_cells[@]}"
}

# Each rank is bound to a core, so that one rank's background threads get no second core for free.
compare_ranks() {
    local round ranks
    borrow mix
    for ((round = 1; round <= rounds; round++)); do
        for ranks in 1 2; do
            measure mix "$round" "ranks-$ranks" mpirun --allow-run-as-root --bind-to core -n $ranks \
                "$suffice-mpi" build --quiet --threads 1 --memory 64M --output "$scratch/result" \
                "$scratch/mix.fa"
        done
    done
    discard mix
    printf '\nUnder 64M and with one thread each, one MPI rank builds mix in %.0f s, and two in %.0f s: %sx.\n' \
        "$(seconds_of mix ranks-1)" "$(seconds_of mix ranks-2)" "$(ratio_of mix ranks-1 ranks-2)"
}

run_suite() {
    build_heading Read Written "The other build, seconds" Ratio
    on_disk_row mix 64M
    on_disk_row contigs 32M
    if command -v mpirun >/dev/null && compile "$OUT" suffice-mpi; then
        compare_ranks
    fi
}
