# shellcheck shell=bash disable=SC2154 # tools/benchmark sets the options and $scratch
# Replays each stage of a build of mix on a node's cores, and models larger builds on many nodes.

NODE_CORES=32
TASKS=16

# stage NAME OPTION...: notes its replayed seconds.
stage() {
    replay_build mix $NODE_CORES 1G --shards $TASKS --report "$scratch/mix-$1.json" "${@:2}" |
        cut -d ' ' -f 3 >>"$scratch/$1"
}

replayed_seconds() {
    sort -g "$scratch/$1" | median
}

run_suite() {
    local round
    borrow mix
    for ((round = 1; round <= rounds; round++)); do
        rm -rf "$scratch/result"
        stage prepare --stage prepare
        stage task --stage shards --task $((TASKS / 2))/$TASKS
        rm -rf "$scratch/result.partial"
        stage prepare --stage prepare
        stage shards --stage shards --task 0/1
        stage finish --stage finish
    done
    discard mix
    awk -f "$ROOT/tools/bench/model.awk" -v cores=$NODE_CORES -v tasks=$TASKS \
        -v bases="$(reported mix finish suffixes)" -v index_bytes="$(reported mix finish index_bytes)" \
        -v preparing="$(replayed_seconds prepare)" -v task="$(replayed_seconds task)" \
        -v shards="$(replayed_seconds shards)" -v finishing="$(replayed_seconds finish)"
}
