# shellcheck shell=bash disable=SC2154 # tools/benchmark sets the options and $scratch
# The aligners' indexes of chrx, beside the tools' own indexers. The files must be equal.

declare -A BUDGETS=([bwa]=160M [bwa-mem2]=184M [bowtie2]=160M)

# their_index FORMAT ROUND
their_index() {
    local input=$scratch/chrx.fa prefix=$scratch/theirs/g
    case $1 in
    bowtie2) measure "$1" "$2" theirs bowtie2-build -q --threads "$threads" "$input" "$prefix" ;;
    *) measure "$1" "$2" theirs "$1" index -p "$prefix" "$input" ;;
    esac &>"$scratch/log"
}

compare_format() {
    local round equal=yes
    for ((round = 1; round <= rounds; round++)); do
        rm -rf "$scratch/ours" "$scratch/theirs"
        mkdir "$scratch/ours" "$scratch/theirs"
        their_index "$1" "$round"
        measure "$1" "$round" ours "$suffice" build --quiet --threads "$threads" --format "$1" \
            --memory "${BUDGETS[$1]}" --output "$scratch/ours/g" "$scratch/chrx.fa"
    done
    if ! diff -r "$scratch/ours" "$scratch/theirs" >&2; then
        equal=no
        failures+=("the files for $1 are not the tool's")
    fi
    row "\`$1\`" "${BUDGETS[$1]}" "$equal" "$(divide "$(seconds_of "$1" ours)" 1)" \
        "$(mebibytes "$(peak_of "$1" ours)")" "$(divide "$(seconds_of "$1" theirs)" 1)" \
        "$(mebibytes "$(peak_of "$1" theirs)")" "$(ratio_of "$1" theirs ours)x"
}

run_suite() {
    install_packages bwa bowtie2 >&2
    borrow chrx
    heading Format Budget "Equal files" "suffice, s" "Peak, MiB" "The tool, s" "Peak, MiB" Ratio
    compare_format bwa
    ! command -v bwa-mem2 >/dev/null || compare_format bwa-mem2
    compare_format bowtie2
}
