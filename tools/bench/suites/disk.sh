# shellcheck shell=bash disable=SC2154 # tools/benchmark sets the options and $scratch
# mix under a range of budgets, down to one that its packed text alone fills, beside other sorters.

ON_DISK=64
IN_MEMORY=(144M 192M 256M 384M 768M)

run_peers() {
    local round=$1 peer
    [[ -f $scratch/text ]] || "$suffice" export "$scratch/result" text >"$scratch/text"
    for peer in $("$OUT/bin/suffice-peer" --list); do
        measure mix "$round" "$peer" \
            "$OUT/bin/suffice-peer" "$peer" "$threads" "$scratch/text" "$scratch/result"
    done
    if command -v construct_sa >/dev/null; then
        echo "mix, round $round: running pSAscan" >&2
        OMP_NUM_THREADS=$threads quietly measure mix "$round" pSAscan \
            construct_sa -m "${ON_DISK}Mi" -o "$scratch/result" "$scratch/text"
    fi
    if command -v gt >/dev/null; then
        measure mix "$round" GenomeTools gt suffixerator -dna -suf -lcp -memlimit 384MB -dc 256 \
            -db "$scratch/mix.fa" -indexname "$scratch/result"
        rm -f "$scratch"/result.*
    fi
}

# program_row TITLE RUN [CELL...]: also notes the run for the plot.
program_row() {
    [[ -n $(measured mix "$2" 5) ]] || return 0
    local seconds peak
    seconds=$(divide "$(seconds_of mix "$2")" 1 1)
    peak=$(mebibytes "$(peak_of mix "$2")")
    row "$1" "$seconds" "$peak" "${3--}" "${4--}" "${5--}" "${6--}"
    echo "$2 $peak $seconds" >>"$scratch/points"
}

suffice_row() {
    program_row "$1" "$2" "$(reported mix "$2" path)" "$(per_base mix "$2" peak_scratch)" \
        "$(per_base mix "$2" bytes_read)" "$(per_base mix "$2" bytes_written)"
}

run_suite() {
    local round budget
    borrow mix
    for ((round = 1; round <= rounds; round++)); do
        build_once mix "$round" dc3 "${ON_DISK}M" --algorithm dc3
        for budget in "${ON_DISK}M" "${IN_MEMORY[@]}"; do
            build_once mix "$round" "$budget" "$budget"
        done
        run_peers "$round"
    done
    heading "\`mix\`" Seconds "Peak, MiB" Path "Scratch, bytes a base" Read Written
    suffice_row "suffice, ${ON_DISK}M, \`dc3\`" dc3
    : >"$scratch/points"
    for budget in "${ON_DISK}M" "${IN_MEMORY[@]}"; do
        suffice_row "suffice, $budget" "$budget"
    done
    program_row "libsais, SA and LCP" libsais
    program_row "libdivsufsort, SA alone" libdivsufsort
    program_row "pSAscan, SA alone" pSAscan
    program_row "GenomeTools, SA and LCP" GenomeTools
    awk -f "$ROOT/tools/bench/plot.awk" "$scratch/points" >"$OUT/budgets.svg"
    echo "The plot is $OUT/budgets.svg" >&2
}
