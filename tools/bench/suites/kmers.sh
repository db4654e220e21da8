# shellcheck shell=bash disable=SC2154 # tools/benchmark sets the options and $scratch
# kmers, repeats and common under the least budget, and the spectra beside jellyfish's.

SURVEY_BUDGET=32M
SURVEY_K=21
# At an even length, a k-mer can be its own reverse complement.
SURVEY_EVEN_K=32

# survey_row NAME COMMAND RUN [RUN_TO_COMPARE_WITH]
survey_row() {
    local ratio=-
    (($# < 4)) || ratio=$(ratio_of "$1" "$3" "$4")x
    row "\`$1\`" "\`$2\`" "$(wc -l <"$scratch/result")" "$(divide "$(seconds_of "$1" "$3")" 1)" \
        "$(mebibytes "$(peak_of "$1" "$3")")" "$ratio"
}

# survey NAME RUN COMMAND [OPTION...]: leaves its rows in $scratch/result.
survey() {
    local round
    for ((round = 1; round <= rounds; round++)); do
        measure "$1" "$round" "$2" "$suffice" "${@:3}" "$scratch/index" --threads "$threads" \
            --memory "$SURVEY_BUDGET" --output "$scratch/result"
    done
    survey_row "$1" "${*:3}" "$2"
}

# The same, for a command that does not map the text.
bounded_survey() {
    survey "$@"
    at_most "$1, $2: the peak resident size" "$(peak_of "$1" "$2")" \
        "$(numfmt --from=iec "$SURVEY_BUDGET")"
}

# spectrum_beside_jellyfish NAME RUN K [-C]: fails unless the two are equal.
spectrum_beside_jellyfish() {
    local round highest
    bounded_survey "$1" "$2" kmers -k "${@:3}"
    tr '\t' ' ' <"$scratch/result" >"$scratch/spectrum"
    highest=$(awk 'END { print $1 + 1 }' "$scratch/spectrum")
    for ((round = 1; round <= rounds; round++)); do
        # shellcheck disable=SC2016 # the inner shell expands them
        measure "$1" "$round" "jellyfish-$2" bash -c \
            'jellyfish count -t "$1" -s "$2" -o "$5.jf" -m "${@:6}" "$3" &&
                jellyfish histo -t "$1" -h "$4" -o "$5" "$5.jf"' - \
            "$threads" "$(wc -c <"$scratch/$1.fa")" "$scratch/$1.fa" "$highest" \
            "$scratch/result" "${@:3}"
    done
    rm "$scratch/result.jf"
    survey_row "$1" "jellyfish count -m ${*:3}; histo" "jellyfish-$2" "$2"
    cmp -s "$scratch/spectrum" "$scratch/result" ||
        failures+=("$1, -k ${*:3}: jellyfish's spectrum differs")
}

# index_genome NAME BUDGET [OPTION]: makes $scratch/index.
index_genome() {
    borrow "$1"
    build_rounds "$1" build "${@:2}"
    mv "$scratch/result" "$scratch/index"
    # A large build bypasses the page cache, while jellyfish finds its input there.
    cat "$scratch/index"/* >/dev/null
    row "\`$1\`" "\`build -m ${*:2}\`" - "$(divide "$(seconds_of "$1" build)" 1)" \
        "$(mebibytes "$(peak_of "$1" build)")" -
}

survey_genome() {
    index_genome "$1" 256M
    spectrum_beside_jellyfish "$1" spectrum "$SURVEY_K"
    survey "$1" dump kmers -k "$SURVEY_K" --dump
    bounded_survey "$1" longest repeats --longest
    bounded_survey "$1" frequent repeats --longest --min-count 100
    survey "$1" maximal repeats --min-length 200
    bounded_survey "$1" common common
    bounded_survey "$1" pair common --min-docs 2
    rm -r "$scratch/index"
    discard "$1"
}

survey_both_strands() {
    index_genome "$1" 512M --both-strands
    spectrum_beside_jellyfish "$1" canonical "$SURVEY_K" -C
    spectrum_beside_jellyfish "$1" even "$SURVEY_EVEN_K" -C
    bounded_survey "$1" longest repeats --longest --strand both
    bounded_survey "$1" frequent repeats --longest --min-count 100 --strand both
    survey "$1" maximal repeats --min-length 200 --strand both
    rm -r "$scratch/index"
    discard "$1"
}

run_suite() {
    install_packages jellyfish
    heading Input Command Rows Seconds "Peak, MiB" "Time, of suffice's"
    survey_genome pfal
    survey_genome strains
    survey_both_strands chrx
}
