# shellcheck shell=bash disable=SC2154 # tools/benchmark sets the options and $scratch
# extract against samtools faidx, and the time of an lce against the length of its answer.

REGIONS=200000
PAIRS=1000000

# index_input NAME: makes $scratch/index, which `measure` leaves alone.
index_input() {
    "$suffice" build --quiet --force --threads "$threads" --output "$scratch/index" "$scratch/$1.fa"
}

# time_rounds NAME RUN COMMAND...: its output goes to $scratch/RUN.out.
time_rounds() {
    local round
    for ((round = 1; round <= rounds; round++)); do
        measure "$1" "$round" "$2" "${@:3}" >"$scratch/$2.out"
    done
}

# Reads a .fai, and prints every record whole and then stretches of up to 300 letters.
draw_regions() {
    awk -v count=$((REGIONS / shrink)) '{ name[NR] = $1; size[NR] = $2; print $1 } END {
        srand(1)
        while (count-- > 0) {
            record = int(rand() * NR) % NR + 1
            from = int(rand() * size[record]) % size[record] + 1
            to = from + int(rand() * 300)
            printf "%s:%d-%d\n", name[record], from, (to < size[record] ? to : size[record])
        }
    }'
}

extract_row() {
    local fasta=$scratch/$1.fa list=$scratch/regions
    borrow "$1"
    index_input "$1"
    samtools faidx "$fasta"
    draw_regions <"$fasta.fai" >"$list"
    time_rounds "$1" extract "$suffice" extract "$scratch/index" -f "$list"
    time_rounds "$1" samtools samtools faidx "$fasta" -r "$list"
    awk '{ print /^>/ ? $0 : toupper($0) }' "$scratch/samtools.out" |
        cmp -s - "$scratch/extract.out" || failures+=("$1: extract differs from samtools faidx")
    row "\`$1\`" "$(wc -l <"$list")" "$(seconds_of "$1" extract)" "$(seconds_of "$1" samtools)"
    discard "$1"
}

# draw_pairs SHIFT: places in two records, or in the only one, SHIFT letters apart.
draw_pairs() {
    awk -v count=$((PAIRS / shrink)) -v shift="$1" '$2 > shift { name[++n] = $1; size[n] = $2 } END {
        srand(1)
        while (count-- > 0) {
            a = int(rand() * n) % n + 1
            b = n == 1 ? a : (a + int(rand() * (n - 1)) % (n - 1)) % n + 1
            at = int(rand() * ((size[a] < size[b] ? size[a] : size[b]) - shift - 1)) + 1
            printf "%s:%d\t%s:%d\n", name[a], at, name[b], at + shift
        }
    }'
}

# lce_row NAME SHIFT
lce_row() {
    index_input "$1"
    samtools faidx "$scratch/$1.fa"
    draw_pairs "$2" <"$scratch/$1.fa.fai" >"$scratch/pairs"
    time_rounds "$1" lce "$suffice" lce "$scratch/index" -f "$scratch/pairs"
    row "\`$1\`" $((PAIRS / shrink)) \
        "$(awk '{ sum += $1 } END { printf "%.0f", sum / NR }' "$scratch/lce.out")" \
        "$(divide "$(seconds_of "$1" lce)e6" $((PAIRS / shrink)))"
    discard "$1"
}

run_suite() {
    install_packages samtools >&2
    heading Input Regions "\`extract\`, seconds" "\`samtools faidx\`, seconds"
    extract_row chrx
    extract_row contigs
    echo
    heading Input Pairs "Mean answer" "Microseconds a pair"
    borrow pan
    lce_row pan 0
    generate unit-171 periodic 10000000 171
    lce_row unit-171 $((171 * 7))
}
