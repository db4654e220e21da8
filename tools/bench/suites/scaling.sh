# shellcheck shell=bash
# Ten times the input, under ten times the budget and under the same one.

# tenfold MEGABASES BUDGET BUDGET_OF_THE_LARGER
tenfold() {
    local small=human-$1 large=human-$(($1 * 10))
    generate "$small" human $(($1 * 1000000))
    build_rounds "$small" "$2" "$2"
    discard "$small"
    generate "$large" human $(($1 * 10000000))
    build_rounds "$large" "$3" "$3"
    discard "$large"
    build_row "$small" "$2" -
    build_row "$large" "$3" "$(divide "$(seconds_of "$large" "$3")" "$(seconds_of "$small" "$2")")x"
}

run_suite() {
    build_heading "Time over the row above's"
    tenfold 100 160M 1600M
    tenfold 25 32M 32M
    generate human-500 human 500000000
    build_rounds human-500 32M 32M
    discard human-500
    build_row human-500 32M "$(divide "$(seconds_of human-500 32M)" "$(seconds_of human-250 32M)")x"
}
