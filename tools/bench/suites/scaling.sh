# shellcheck shell=bash
# Ten times the input, in memory under ten times the budget, and on disk under the same one.

# tenfold MEGABASES BUDGET BUDGET_OF_THE_LARGER [OPTION...]
tenfold() {
    local small=human-$1 large=human-$(($1 * 10))
    generate "$small" human $(($1 * 1000000))
    build_rounds "$small" "$2" "$2" "${@:4}"
    discard "$small"
    generate "$large" human $(($1 * 10000000))
    build_rounds "$large" "$3" "$3" "${@:4}"
    discard "$large"
    build_row "$small" "$2" -
    build_row "$large" "$3" "$(divide "$(seconds_of "$large" "$3")" "$(seconds_of "$small" "$2")")x"
}

run_suite() {
    build_heading "Time over the row above's"
    tenfold 100 160M 1600M
    # By default, the smaller would still fit the sample path.
    tenfold 100 64M 64M --algorithm dc3
}
