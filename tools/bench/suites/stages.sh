# shellcheck shell=bash disable=SC2154 # tools/benchmark sets the options and $scratch
# The share of each stage in a build of mix, and a model of larger builds on many nodes.

TASKS=16

# stage RUN ROUND OPTION...
stage() {
    measure mix "$2" "$1" "$suffice" build --quiet --threads "$threads" --memory 576M \
        --shards $TASKS --report "$scratch/mix-$1.json" --output "$scratch/result" \
        "$scratch/mix.fa" "${@:3}"
}

run_stages() {
    local round task
    for ((round = 1; round <= rounds; round++)); do
        stage whole "$round"
        stage prepare "$round" --stage prepare
        for ((task = 0; task < TASKS; task++)); do
            stage task "$round" --stage shards --task $task/$TASKS
        done
        stage finish "$round" --stage finish
    done
}

run_suite() {
    borrow mix
    run_stages
    discard mix
    awk -f "$ROOT/tools/bench/model.awk" -v threads="$threads" -v tasks=$TASKS \
        -v bases="$(reported mix whole suffixes)" -v index_bytes="$(reported mix whole index_bytes)" \
        -v reading="$(phase_seconds mix prepare read)" \
        -v ranking="$(phase_seconds mix prepare plan sample)" -v sorting="$(phase_seconds mix whole sort)" \
        -v task="$(seconds_of mix task)" -v finishing="$(seconds_of mix finish)"
}
