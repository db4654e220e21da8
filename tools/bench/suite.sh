# shellcheck shell=bash disable=SC2154 # tools/benchmark sets the options and $scratch
# What the suites share. Each file in suites/ defines run_suite, which prints a table. Source it.

# What went over a limit. It fails the run, but only after the table is printed.
failures=()

# generate NAME KIND SIZE [NUMBER]: makes $scratch/NAME.fa.
generate() {
    "$OUT/bin/suffice-generate" "$2" 1 $(($3 / shrink)) "${@:4}" >"$scratch/$1.fa"
}

# borrow NAME: makes $scratch/NAME.fa from the corpus, or from its start under --shrink.
borrow() {
    lay_out "$corpus" "$1"
    local lines
    lines=$(wc -l <"$corpus/$1.fa")
    head -n $((lines / shrink + 2)) "$corpus/$1.fa" >"$scratch/$1.fa"
}

# discard NAME: removes that input, and the last result.
discard() {
    rm -rf "$scratch/$1.fa" "$scratch/result"
}

# at_most WHAT VALUE LIMIT
at_most() {
    (($2 <= $3)) || failures+=("$1 is $2, over $3")
}

# build_once NAME ROUND RUN BUDGET [OPTION...]: indexes NAME.fa into $scratch/result, verified.
# NAME and RUN are the key to its figures.
build_once() {
    measure "$1" "$2" "$3" "$suffice" build --quiet --threads "$threads" --memory "$4" "${@:5}" \
        --report "$scratch/$1-$3.json" --output "$scratch/result" "$scratch/$1.fa"
    at_most "$1, $3: the peak resident size" $(($(<"$scratch/peak") * 1024)) \
        "$(numfmt --from=iec "$4")"
}

# build_rounds NAME RUN BUDGET [OPTION...]
build_rounds() {
    local round
    for ((round = 1; round <= rounds; round++)); do
        build_once "$1" "$round" "${@:2}"
    done
}

# replay_build NAME THREADS BUDGET [OPTION...]: builds on the clocks of replay/clocks.h, and prints
# the figures of clocks.c's report.
replay_build() {
    echo "$1: replaying $2 threads" >&2
    REPLAY_REPORT=$scratch/replay LD_PRELOAD=$OUT/lib/libsuffice-replay.so "$suffice" build --quiet \
        --threads "$2" --memory "$3" "${@:4}" --output "$scratch/result" "$scratch/$1.fa"
    cat "$scratch/replay"
}

# reported NAME RUN KEY: from the report of the last round.
reported() {
    sed -nE "s/^ *\"$3\": \"?([^\",]*).*/\1/p" "$scratch/$1-$2.json"
}

# phase_seconds NAME RUN PHASE...: their sum, from the report of the last round.
phase_seconds() {
    tr -d ' \n' <"$scratch/$1-$2.json" | grep -oE '"name":"[a-z]+","seconds":[0-9.e-]+' |
        awk -F'[":,]+' -v wanted=" ${*:3} " 'index(wanted, " " $3 " ") { sum += $5 }
            END { printf "%.3f", sum }'
}

# measured NAME RUN FIELD: that field of each round's measurement, in rising order.
measured() {
    awk -v name="$1" -v run="$2" -v field="$3" '$2 == name && $4 == run { print $field }' \
        "$scratch/measurements" | sort -n
}

# Of sorted numbers.
median() {
    awk '{ at[NR] = $1 } END { print (at[int((NR + 1) / 2)] + at[int(NR / 2) + 1]) / 2 }'
}

# seconds_of NAME RUN: the median.
seconds_of() {
    measured "$1" "$2" 5 | median
}

# ratio_of NAME RUN OTHER_RUN: the first's time over the other's, as the median over the rounds.
ratio_of() {
    divide "$(awk -v name="$1" -v run="$2" -v other="$3" '$2 == name { seconds[$3, $4] = $5; last = $3 }
        END { for (round = 1; round <= last; round++) print seconds[round, run] / seconds[round, other] }' \
        "$scratch/measurements" | sort -g | median)" 1 1
}

# peak_of NAME RUN: the highest, in bytes.
peak_of() {
    echo $(($(measured "$1" "$2" 6 | tail -n 1) * 1024))
}

# divide DIVIDEND DIVISOR [DECIMALS]
divide() {
    awk -v a="$1" -v b="$2" -v format="%.${3:-2}f" 'BEGIN { printf format, a / b }'
}

mebibytes() {
    divide "$1" $((1 << 20)) 1
}

# nanoseconds_of NAME RUN: for a base.
nanoseconds_of() {
    divide "$(seconds_of "$1" "$2")e9" "$(reported "$1" "$2" suffixes)" 1
}

# per_base NAME RUN KEY
per_base() {
    divide "$(reported "$@")" "$(reported "$1" "$2" suffixes)" 1
}

row() {
    printf '| %s ' "$@"
    echo '|'
}

# heading TITLE...: every column but the first is aligned to the right.
heading() {
    row "$@"
    printf '|---|'
    printf -- '--:|%.0s' "${@:2}"
    echo
}

# build_heading [TITLE...]: of the rows that build_row prints.
build_heading() {
    heading Input "Million suffixes" Budget Path Seconds "ns a base" "Peak, MiB" \
        "Scratch, bytes a base" "$@"
}

# build_row NAME BUDGET [CELL...]: for a run that is named after its budget.
build_row() {
    row "\`$1\`" "$(divide "$(reported "$1" "$2" suffixes)" 1e6 1)" "$2" \
        "$(reported "$1" "$2" path)" "$(divide "$(seconds_of "$1" "$2")" 1)" \
        "$(nanoseconds_of "$1" "$2")" "$(mebibytes "$(peak_of "$1" "$2")")" \
        "$(per_base "$1" "$2" peak_scratch)" "${@:3}"
}

# slowdown NAME RUN OTHER_NAME OTHER_RUN: the first's time a base over the other's.
slowdown() {
    echo "$(divide "$(nanoseconds_of "$1" "$2")" "$(nanoseconds_of "$3" "$4")")x"
}

print_suite() {
    # shellcheck source=/dev/null
    source "$ROOT/tools/bench/suites/$1.sh"
    run_suite >"$scratch/table"
    print_setting
    ((shrink == 1)) || echo "Inputs are shrunk to 1/$shrink."
    echo
    cat "$scratch/table"
    if ((${#failures[@]} > 0)); then
        printf 'FAILED: %s\n' "${failures[@]}" >&2
        return 1
    fi
}
