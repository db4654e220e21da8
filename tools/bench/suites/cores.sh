# shellcheck shell=bash disable=SC2154 # tools/benchmark sets the options and $scratch
# Predicts the gain from many cores, by replaying builds on clocks (tools/bench/replay/clocks.h).

CORES=(8 16 32 64 128)
MEBIBYTES_A_THREAD=16

# replay NAME THREADS BUDGET [OPTION...]: leaves the figures of clocks.c's report in `figures`.
replay() {
    rm -rf "$scratch/result"
    echo "$1: replaying $2 threads" >&2
    REPLAY_REPORT=$scratch/replay LD_PRELOAD=$OUT/lib/libsuffice-replay.so "$suffice" build --quiet \
        --threads "$2" --memory "$3" "${@:4}" --output "$scratch/result" "$scratch/$1.fa"
    read -ra figures <"$scratch/replay"
}

# cores_row TITLE NAME BUDGET [OPTION...]: each further thread adds to the budget.
cores_row() {
    local cores figures serial shares gains=() budget=${3%M}
    borrow "$2"
    replay "$2" 2 "$3" "${@:4}"
    serial=$(divide "${figures[1]}e2" "${figures[0]}" 1)%
    for cores in "${CORES[@]}"; do
        replay "$2" "$cores" "$((budget + MEBIBYTES_A_THREAD * cores))M" "${@:4}"
        gains+=("$(divide "${figures[0]}" "${figures[2]}" 1)x")
        ((cores != 32)) ||
            shares="$(divide "${figures[4]}" 0.01 1)% to $(divide "${figures[3]}" 0.01 1)%"
    done
    discard "$2"
    row "$1" "$serial" "$shares" "${gains[@]}"
}

run_suite() {
    local name
    compile "$OUT" suffice-replay >&2
    heading Model "Serial share" "A thread's share, of 32" "${CORES[@]/%/ cores}"
    for name in chrx satellite clones mix; do
        cores_row "\`$name\`" "$name" "$(budget_of "$name")"
    done
    cores_row "\`chrx\`, \`--algorithm doubling\`" chrx 64M --algorithm doubling
}
