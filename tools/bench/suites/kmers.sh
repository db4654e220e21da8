# shellcheck shell=bash disable=SC2154 # tools/benchmark sets the options and $scratch
# kmers, repeats and common under the least budget, and the spectrum beside jellyfish's.

SURVEY_BUDGET=32M
SURVEY_K=21

survey_row() {
    row "\`$1\`" "\`$2\`" "$(wc -l <"$scratch/result")" "$(divide "$(seconds_of "$1" "$3")" 1)" \
        "$(mebibytes "$(peak_of "$1" "$3")")"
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

# count_by_jellyfish NAME HIGHEST_COUNT: leaves its histogram in $scratch/result.
count_by_jellyfish() {
    local round
    for ((round = 1; round <= rounds; round++)); do
        # shellcheck disable=SC2016 # the inner shell expands them
        measure "$1" "$round" jellyfish bash -c \
            'jellyfish count -m "$1" -t "$2" -s "$3" -o "$6.jf" "$4" &&
                jellyfish histo -t "$2" -h "$5" -o "$6" "$6.jf"' - \
            "$SURVEY_K" "$threads" "$(wc -c <"$scratch/$1.fa")" "$scratch/$1.fa" "$2" \
            "$scratch/result"
    done
    rm "$scratch/result.jf"
    survey_row "$1" "jellyfish count -m $SURVEY_K; histo" jellyfish
}

survey_genome() {
    borrow "$1"
    build_rounds "$1" build 256M
    mv "$scratch/result" "$scratch/index"
    row "\`$1\`" "\`build -m 256M\`" - "$(divide "$(seconds_of "$1" build)" 1)" \
        "$(mebibytes "$(peak_of "$1" build)")"
    bounded_survey "$1" spectrum kmers -k "$SURVEY_K"
    tr '\t' ' ' <"$scratch/result" >"$scratch/spectrum"
    count_by_jellyfish "$1" "$(awk 'END { print $1 + 1 }' "$scratch/spectrum")"
    cmp -s "$scratch/spectrum" "$scratch/result" || failures+=("$1: jellyfish's spectrum differs")
    survey "$1" dump kmers -k "$SURVEY_K" --dump
    bounded_survey "$1" longest repeats --longest
    bounded_survey "$1" frequent repeats --longest --min-count 100
    survey "$1" maximal repeats --min-length 200
    bounded_survey "$1" common common
    bounded_survey "$1" pair common --min-docs 2
    rm -r "$scratch/index"
    discard "$1"
}

run_suite() {
    install_packages jellyfish
    heading Input Command Rows Seconds "Peak, MiB"
    survey_genome pfal
    survey_genome strains
}
