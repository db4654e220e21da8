# shellcheck shell=bash disable=SC2154 # tools/benchmark sets the options and $scratch
# Tracks of mappability, written to a file, beside the builds of a plain index and of both strands.

TRACK_K=36

# track_row NAME RUN COMMAND ROWS: RUN is the key to the figures.
track_row() {
    row "\`$1\`" "\`$3\`" "$4" "$(divide "$(seconds_of "$1" "$2")" 1)" \
        "$(divide "$(seconds_of "$1" "$2")" "$(seconds_of "$1" both)")" \
        "$(mebibytes "$(peak_of "$1" "$2")")"
}

# track NAME RUN BUDGET OPTION...: leaves the checksum of its rows in $scratch/RUN.sum.
track() {
    local round
    for ((round = 1; round <= rounds; round++)); do
        measure "$1" "$round" "$2" "$suffice" mappability "$scratch/index" "${@:4}" --quiet \
            --threads "$threads" --memory "$3" --tmp "$scratch" --output "$scratch/result"
    done
    at_most "$1, $2: the peak resident size" "$(peak_of "$1" "$2")" "$(numfmt --from=iec "$3")"
    cksum <"$scratch/result" >"$scratch/$2.sum"
    track_row "$1" "$2" "mappability ${*:4} -m $3" "$(wc -l <"$scratch/result")"
}

# track_twice NAME RUN OPTION...: in memory, and by way of the disk.
track_twice() {
    track "$1" "$2" 320M "${@:3}"
    track "$1" "$2-tight" 32M "${@:3}"
    cmp -s "$scratch/$2.sum" "$scratch/$2-tight.sum" ||
        failures+=("$1, $2: the rows depend on the budget")
}

track_genome() {
    borrow "$1"
    build_rounds "$1" plain 320M
    build_rounds "$1" both 320M --both-strands
    mv "$scratch/result" "$scratch/index"
    track_row "$1" plain "build -m 320M" -
    track_row "$1" both "build --both-strands -m 320M" -
    track_twice "$1" kmers -k "$TRACK_K"
    track_twice "$1" shortest --shortest
    rm -r "$scratch/index"
    discard "$1"
}

run_suite() {
    heading Input Command Rows Seconds "Over the build of both strands" "Peak, MiB"
    track_genome chrx
    track_genome pfal
}
