# shellcheck shell=bash disable=SC2154 # tools/benchmark sets the options and $scratch
# scan beside seqkit and under each algorithm, on chrx; and its rows against locate's, on the corpus.

ALGORITHMS=(auto shift-or horspool kmp karp-rabin aho-corasick)

# draw NAME COUNT LENGTH: prints FASTA.
draw() {
    tr acgt ACGT <"$scratch/$1.fa" | "$OUT/bin/suffice-generate" pieces 1 "$2" "$3"
}

# timed NAME RUN COMMAND...: a run of under a second is noisy, and gets at least five rounds.
timed() {
    local round most=$rounds
    for ((round = 1; round <= most; round++)); do
        measure "$1" "$round" "${@:2}"
        [[ $(seconds_of "$1" "$2") != 0.* ]] || most=$((rounds > 5 ? rounds : 5))
    done
}

# timed_scan NAME RUN INPUT [OPTION...]
timed_scan() {
    timed "$1" "$2" "$suffice" scan --quiet --threads "$threads" "$scratch/$3.fa" \
        --file "$scratch/patterns" --output "$scratch/result" "${@:4}"
}

beside_seqkit() {
    local name=seqkit-$1 rows hits ours theirs
    draw chrx "$1" 21 >"$scratch/patterns"
    timed_scan "$name" suffice chrx
    hits=$(wc -l <"$scratch/result")
    rows=$(sort "$scratch/result" | cksum)
    timed "$name" seqkit seqkit locate --threads "$threads" --bed \
        --pattern-file "$scratch/patterns" --out-file "$scratch/result" "$scratch/chrx.fa"
    [[ $(sort "$scratch/result" | cksum) == "$rows" ]] || failures+=("$name: the rows differ")
    ours=$(seconds_of "$name" suffice)
    theirs=$(seconds_of "$name" seqkit)
    at_most "$name: the time, in percent of seqkit's" "$(divide "${ours}e2" "$theirs" 0)" 50
    row "$1" "$hits" "$(divide "$ours" 1 3)" "$(divide "$theirs" 1)" "$(divide "$theirs" "$ours" 0)x"
}

# each_algorithm TITLE INPUT [LEFT_OUT]: those left out would take minutes.
each_algorithm() {
    local name=${1// /} algorithm cells=() rows=
    for algorithm in "${ALGORITHMS[@]}"; do
        if [[ " ${3-} " == *" $algorithm "* ]]; then
            cells+=("")
            continue
        fi
        timed_scan "$name" "$algorithm" "$2" --algorithm "$algorithm"
        cells+=("$(divide "$(seconds_of "$name" "$algorithm")" 1 3)")
        [[ ${rows:=$(cksum <"$scratch/result")} == "$(cksum <"$scratch/result")" ]] ||
            failures+=("$1: the rows of $algorithm differ")
    done
    row "$1" "${cells[@]}"
}

# drawn COUNT LENGTH [LEFT_OUT]
drawn() {
    draw chrx "$1" "$2" >"$scratch/patterns"
    each_algorithm "$1 of $2" chrx "${3-}"
}

# The pattern all but matches at every letter.
periodic() {
    local run
    generate repeat periodic 66000000 1
    run=$(printf 'A%.0s' {1..5000})
    echo "${run}C$run" >"$scratch/patterns"
    each_algorithm "1 of 10001, in a run of A" repeat "shift-or"
    discard repeat
}

# like_locate FILE OPTION...: adds the number of rows to `counts`. The file is read under `reading`.
like_locate() {
    local shared=(--quiet --threads "$threads" --file "$scratch/patterns" "${@:2}")
    "$suffice" locate "$scratch/index" "${shared[@]}" --output "$scratch/result"
    "$suffice" scan "$1" "${reading[@]}" "${shared[@]}" | cmp - "$scratch/result" >&2 ||
        failures+=("$1: scan differs from locate under ${*:2}")
    counts+=("$(wc -l <"$scratch/result")")
}

index() {
    "$suffice" build --quiet --force --threads "$threads" --output "$scratch/index" "$@"
}

genome_against_locate() {
    local counts=() reading=() file=$scratch/$1.fa
    borrow "$1"
    index "$file"
    { draw "$1" 1000 14 && draw "$1" 10 100; } >"$scratch/patterns"
    like_locate "$file" GAATTC ACGTA --memory 32M
    draw "$1" 20 20 >"$scratch/patterns"
    like_locate "$file" GAGTCCGAGCAGAAGAAGAANGG --degenerate --mismatches 3
    row "\`$1\`" "${counts[@]}"
    discard "$1"
}

source_against_locate() {
    local counts=() reading=(--raw) file=$scratch/source.txt
    lay_out "$corpus" source
    head -c $(($(wc -c <"$corpus/source.txt") / shrink)) "$corpus/source.txt" >"$file"
    index --raw "$file"
    printf '%s\n' 'static const' 'return 0;' '#include <' >"$scratch/patterns"
    like_locate "$file" $'}\n\n' --memory 32M
    like_locate "$file" --mismatches 2
    row "\`source\`" "${counts[@]}"
}

run_suite() {
    local name
    install_packages seqkit >&2
    borrow chrx
    heading "21-mers in \`chrx\`" Hits "scan, s" "seqkit locate, s" Ratio
    beside_seqkit 1
    beside_seqkit 100
    echo
    heading "Patterns and letters" "${ALGORITHMS[@]}"
    drawn 1 8
    drawn 1 20
    drawn 1 1000
    drawn 10 20
    drawn 100 20 kmp
    drawn 1000 1000 "shift-or kmp"
    drawn 100000 32 "shift-or horspool kmp"
    periodic
    echo
    heading "Rows equal to locate's" Exact Inexact
    for name in "${CORPUS[@]}"; do
        if [[ $name == source ]]; then
            source_against_locate
        elif [[ $name != english && $name != protein ]]; then
            genome_against_locate "$name"
        fi
    done
}
