# shellcheck shell=bash disable=SC2154 # tools/benchmark sets the options and $scratch
# mix under a budget that its packed text alone fills, beside other sorters' SA.

MEBIBYTES=64

run_peers() {
    local round=$1
    [[ -f $scratch/text ]] || "$suffice" export "$scratch/result" text >"$scratch/text"
    if command -v construct_sa >/dev/null; then
        echo "mix, round $round: running pSAscan" >&2
        OMP_NUM_THREADS=$threads quietly measure mix "$round" pSAscan \
            construct_sa -m "${MEBIBYTES}Mi" -o "$scratch/result" "$scratch/text"
    fi
    measure mix "$round" libdivsufsort \
        "$OUT/bin/suffice-peer" libdivsufsort 1 "$scratch/text" "$scratch/result"
}

# time_over RUN OTHER
time_over() {
    if [[ -z $(measured mix "$1" 5) ]]; then
        echo -
    else
        echo "$(divide "$(seconds_of mix "$1")" "$(seconds_of mix "$2")")x"
    fi
}

# program_row TITLE RUN CELL...
program_row() {
    row "$1" "$(divide "$(seconds_of mix "$2")" 1)" "$(time_over pSAscan "$2")" \
        "$(time_over "$2" libdivsufsort)" "$(mebibytes "$(peak_of mix "$2")")" "${@:3}"
}

run_suite() {
    local round run
    borrow mix
    for ((round = 1; round <= rounds; round++)); do
        for run in auto dc3; do
            build_once mix "$round" "$run" "${MEBIBYTES}M" --algorithm "$run"
        done
        run_peers "$round"
    done
    heading "\`mix\` under ${MEBIBYTES}M" Seconds "Speed over pSAscan's" \
        "Time over libdivsufsort's" "Peak, MiB" "Scratch, bytes a base" Read Written
    for run in auto dc3; do
        program_row "suffice, \`$run\`" "$run" "$(per_base mix "$run" peak_scratch)" \
            "$(per_base mix "$run" bytes_read)" "$(per_base mix "$run" bytes_written)"
    done
    [[ -z $(measured mix pSAscan 5) ]] || program_row "pSAscan, SA alone" pSAscan - - -
    program_row "libdivsufsort, SA alone, no budget" libdivsufsort - - -
}
