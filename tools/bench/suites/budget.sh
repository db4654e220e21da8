# shellcheck shell=bash disable=SC2154 # tools/benchmark sets the options and $scratch
# What builds take with few and many threads, beside what a dry run forecasts.

# forecast_row NAME BUDGET THREADS
forecast_row() {
    local name=$1 run=$2-t$3 threads=$3 what forecast cells=()
    rm -rf "$scratch/result"
    "$suffice" build --quiet --dry-run --threads "$threads" --memory "$2" \
        --report "$scratch/$name-plan.json" --output "$scratch/result" \
        "$scratch/$name.fa" >/dev/null
    build_rounds "$name" "$run" "$2"
    local -A taken=(
        [memory]=$(peak_of "$name" "$run")
        [scratch]=$(reported "$name" "$run" peak_scratch)
        [index]=$(reported "$name" "$run" index_bytes)
    )
    for what in memory scratch index; do
        forecast=$(reported "$name" plan "$what")
        at_most "$name, $run: against its forecast, the $what" "${taken[$what]}" "$forecast"
        cells+=("$(mebibytes "${taken[$what]}")" "$(mebibytes "$forecast")")
    done
    row "\`$name\`" "$2" "$threads" "$(reported "$name" "$run" path)" \
        "$(divide "$(seconds_of "$name" "$run")" 1)" "${cells[@]}"
}

# forecast_rows NAME BUDGET...
forecast_rows() {
    local budget count
    for budget in "${@:2}"; do
        for count in 1 2 16; do
            forecast_row "$1" "$budget" "$count"
        done
    done
    discard "$1"
}

run_suite() {
    heading Input Budget Threads Path Seconds "Peak, MiB" Forecast "Scratch, MiB" Forecast \
        "Index, MiB" Forecast
    generate reads reads 2000000 20
    forecast_rows reads 32M
    borrow strains
    forecast_rows strains 32M 160M
}
