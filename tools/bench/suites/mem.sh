# shellcheck shell=bash disable=SC2154 # tools/benchmark sets the options and $scratch
# build and mem on one thread against MUMmer, on two strains of E. coli. The rows must be equal.

MEM_FLAGS=(-n -b -c -l 20)

# in_order FILE: sorts the rows under each heading.
in_order() {
    awk '/^>/ { heading++ } { print heading, $0 }' "$1" | LC_ALL=C sort
}

# time_kind KIND ROUND
time_kind() {
    local reference=$scratch/ecoli.fa query=$scratch/ecoli-dh1.fa index=$scratch/ecoli.sfx
    rm -rf "$index"
    measure "$1" "$2" build "$suffice" build --quiet --threads 1 --output "$index" "$reference"
    measure "$1" "$2" mem "$suffice" mem --threads 1 "-$1" "${MEM_FLAGS[@]}" "$index" "$query" \
        >"$scratch/ours"
    measure "$1" "$2" mummer mummer "-$1" "${MEM_FLAGS[@]}" "$reference" "$query" \
        >"$scratch/theirs" 2> >(grep -v '^#' >&2)
}

compare_kind() {
    local round build mem mummer equal=yes
    for ((round = 1; round <= rounds; round++)); do
        time_kind "$1" "$round"
    done
    if ! cmp -s <(in_order "$scratch/ours") <(in_order "$scratch/theirs"); then
        equal=no
        failures+=("the rows of -$1 are not MUMmer's")
    fi
    build=$(seconds_of "$1" build) mem=$(seconds_of "$1" mem) mummer=$(seconds_of "$1" mummer)
    row "\`-$1\`" "$(grep -vc '^>' "$scratch/ours")" "$equal" "$(divide "$build" 1)" \
        "$(divide "$mem" 1)" "$(divide "$mummer" 1)" \
        "$(divide "$mummer" "$(awk "BEGIN { print $build + $mem }")" 1)x"
}

run_suite() {
    install_packages mummer >&2
    borrow ecoli
    borrow ecoli-dh1
    # shellcheck disable=SC2034 # the report names it
    threads=1
    heading Matches Rows "Equal to MUMmer's" "\`build\`" "\`mem\`" "\`mummer\`" Speed-up
    local kind
    for kind in maxmatch mumreference mum; do
        compare_kind "$kind"
    done
}
