# shellcheck shell=bash disable=SC2154 # tools/benchmark sets the options and $scratch
# Predicts the gain from many cores, by replaying builds on clocks (tools/bench/replay/clocks.h).

CORES=(8 16 32 64 128)
MEBIBYTES_A_THREAD=16

# replay NAME THREADS BUDGET [OPTION...]: keeps the figures of each round.
replay() {
    local round
    for ((round = 1; round <= rounds; round++)); do
        rm -rf "$scratch/result"
        replay_build "$@"
    done >"$scratch/replays"
}

# over_rounds EXPRESSION [DECIMALS]: its median over the last replays.
over_rounds() {
    divide "$(awk "{ work = \$1; serial = \$2; time = \$3; most = \$4; least = \$5; print $1 }" \
        "$scratch/replays" | sort -g | median)" 1 "${2-1}"
}

# cores_row TITLE NAME BUDGET [OPTION...]: each further thread adds to the budget.
cores_row() {
    local cores serial work_of_two on_32=() gains=() budget=${3%M}
    borrow "$2"
    replay "$2" 2 "$3" "${@:4}"
    serial=$(over_rounds '100 * serial / work')%
    work_of_two=$(over_rounds work 6)
    for cores in "${CORES[@]}"; do
        replay "$2" "$cores" "$((budget + MEBIBYTES_A_THREAD * cores))M" "${@:4}"
        gains+=("$(over_rounds 'work / time')x")
        ((cores != 32)) || on_32=("$(over_rounds '100 * least')% to $(over_rounds '100 * most')%"
            "$(over_rounds "work / $work_of_two" 2)x")
    done
    discard "$2"
    row "$1" "$serial" "${on_32[@]}" "${gains[@]}"
}

run_suite() {
    local name
    heading Model "Serial share" "A thread's share, of 32" "Work of 32 threads over 2" \
        "${CORES[@]/%/ cores}"
    for name in chrx satellite clones; do
        cores_row "\`$name\`" "$name" "$(budget_of "$name")"
    done
    cores_row "\`pfal\`, \`--algorithm doubling\`" pfal 64M --algorithm doubling
}
