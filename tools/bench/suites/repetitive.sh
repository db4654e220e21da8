# shellcheck shell=bash disable=SC2154 # tools/benchmark sets the options and $scratch
# The texts that are hardest to sort, at two sizes, against random DNA.

BUDGET=64M

# build_text NAME SIZE KIND [UNIT]
build_text() {
    generate "$1" "$3" "$2" "${@:4}"
    build_rounds "$1" "$BUDGET" "$BUDGET"
    [[ $action != cross_check ]] || compare_with_divsufsort "$1" >&2
    discard "$1"
}

# both_sizes NAME KIND [UNIT]
both_sizes() {
    local small=$1-quarter
    build_text "$small" 12500000 "${@:2}"
    build_text "$1" 50000000 "${@:2}"
    build_row "$small" "$BUDGET" "$(slowdown "$small" "$BUDGET" random-quarter "$BUDGET")" -
    build_row "$1" "$BUDGET" "$(slowdown "$1" "$BUDGET" random "$BUDGET")" \
        "$(slowdown "$1" "$BUDGET" "$small" "$BUDGET")"
}

run_suite() {
    build_heading "Time over random DNA's" "Growth of the time a base"
    both_sizes random random
    both_sizes one-letter periodic 1
    both_sizes ac periodic 2
    both_sizes unit-171 periodic 171
    both_sizes fibonacci fibonacci
    [[ $action != cross_check ]] || printf "\nEvery SA and LCP equals libdivsufsort's.\n"
}
