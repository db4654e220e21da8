#!/usr/bin/env bash
# Signals, stages, second builds, and limits on disk and files.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

genome 3 700 >"$WORK/genome"
suffice build -q -o "$WORK/right" --shards 4 "$WORK/genome"
BUILD=("$SUFFICE" build -o index --shards 4 "$WORK/genome")

is_right() {
    diff -r index "$WORK/right" || fail "the index differs"
    [[ ! -e index.partial ]] || fail "index.partial is left"
}

# reused COUNT COMMAND...
reused() {
    exits 0 "${@:2}" --report "$WORK/report"
    grep -q "\"shards_reused\": $1," "$WORK/report" || fail "not $1 reused: $(cat "$WORK/report")"
}

# Starts a build that waits for ever on the pipe `input`, as $BLOCKED.
start_blocked_build() {
    mkfifo input
    "$SUFFICE" build -q -o index input "$@" 2>"$WORK/blocked" &
    BLOCKED=$!
    exec 8>input
}

test_tasks_run_at_once() {
    mkdir scratch
    refuses 3 'stage prepare' "${BUILD[@]}" -q --stage shards --task 0/2
    exits 0 "${BUILD[@]}" --stage prepare
    refuses 3 'not finished' suffice info index
    local task tasks=()
    for task in 2 0 1; do
        "${BUILD[@]}" -q --stage shards --task $task/3 --tmp scratch -t $((task + 1)) &
        tasks+=($!)
    done
    for task in "${tasks[@]}"; do
        exits 0 wait "$task"
    done
    exits 0 "${BUILD[@]}" --stage finish
    is_right
    rmdir scratch
}

test_a_shard_that_was_changed_is_not_published() {
    exits 0 "${BUILD[@]}" --stage prepare
    exits 0 "${BUILD[@]}" --stage shards
    printf 'damage' | dd of=index.partial/index/shard-00002 bs=1 seek=999 conv=notrunc status=none
    refuses 3 'shard-00002' "${BUILD[@]}" -q --stage finish
    reused 3 "${BUILD[@]}" --stage shards
    exits 0 "${BUILD[@]}" --stage finish
    is_right
}

test_a_wrong_task_is_wrong_usage() {
    local task
    for task in 2/2 1 -1/2 0/0 a/b 1/2x 0/4294967297; do
        refuses 2 'I/N' "${BUILD[@]}" --stage shards --task $task
    done
    refuses 2 'stage shards' "${BUILD[@]}" --task 0/2
    refuses 2 'dry-run' "${BUILD[@]}" --stage prepare --dry-run
    [[ ! -e index.partial ]] || fail "index.partial is left"
}

test_later_stages_notice_changed_input() {
    cp "$WORK/genome" genome
    local build=("$SUFFICE" build -q -o index --shards 4 genome)
    exits 0 "${build[@]}" --stage prepare
    touch -d yesterday genome
    exits 0 "${build[@]}" --stage shards
    echo ACGT >>genome
    refuses 3 'input has changed' "${build[@]}" --stage shards
    refuses 3 'input has changed' "${build[@]}" --stage finish
    reused 0 "${build[@]}"
}

test_a_pipe_hides_no_change_in_the_other_inputs() {
    echo $'>a\nACGT' >other
    exits 0 suffice build -o index - other --stage prepare <"$WORK/genome"
    refuses 3 'input has changed' suffice build -q -o index - --stage shards </dev/null
    echo A >>other
    refuses 3 'input has changed' suffice build -q -o index - other --stage shards </dev/null
}

test_a_place_that_cannot_take_the_index_is_refused_at_once() {
    ln -s nowhere/index index
    refuses 1 'link to nothing' "${BUILD[@]}" -q
    rm index
    mkdir index
    refuses 1 'another --tmp' "${BUILD[@]}" -q --tmp index
    holds index
}

test_files_put_beside_the_state_are_left() {
    exits 0 "${BUILD[@]}" --stage prepare
    exits 0 "${BUILD[@]}" --stage shards --algorithm dc3
    echo precious >index.partial/notes
    exits 0 "${BUILD[@]}"
    same "$(cat index.partial/notes)" precious
}

test_a_pipe_is_read_again_and_its_shards_are_reused() {
    local build=("$SUFFICE" build -o index --shards 4 -)
    exits 0 "${build[@]}" --stage prepare <"$WORK/genome"
    exits 0 "${build[@]}" --stage shards --task 0/2 </dev/null
    cp -r index.partial kept
    reused 2 "${build[@]}" <"$WORK/genome"
    rm -r index
    mv kept index.partial
    reused 0 "${build[@]}" < <(genome 3 699)
    said 'afresh: the input has changed'
}

test_a_small_budget_says_what_sharing_would_take() {
    [[ ${SUFFICE_SANITIZED:-} != 1 ]] || return 0
    genome 1 1200000 >input
    "$SUFFICE" build -o index input --stage prepare -m 32M -t 1 2>"$ERR" &
    while kill -0 $! && ! grep -q "this stage" "$ERR"; do
        sleep 0.05
    done
    kill -TERM $!
    wait $! || true
    said 'warning: .*times slower; --memory [0-9]+M avoids that'
    said 'warning: this stage sorts the whole text.*--memory [0-9]+M'
    local needed
    needed=$(grep -oE -- '--memory [0-9]+M' "$ERR" | uniq)
    exits 0 suffice build -o index input --stage prepare -t 1 -m "${needed#* }"
    said 'path: sample'
    exits 0 suffice build -o index input --stage prepare -m 32M
    said 'path: sample'
    refuses 1 'needs --memory [0-9]+M' suffice build -q -o index input --stage shards -m 32M
}

test_a_second_build_is_refused_until_the_first_is_dead() {
    mkdir scratch
    start_blocked_build --tmp scratch
    refuses 1 'another build' "${BUILD[@]}" -q
    kill -KILL "$BLOCKED"
    exits 137 wait "$BLOCKED"
    exec 8>&-
    exits 0 "${BUILD[@]}"
    is_right
    rmdir scratch
}

test_a_signal_stops_a_build_that_waits_and_loses_nothing() {
    exits 0 "${BUILD[@]}" --stage prepare
    exits 0 "${BUILD[@]}" --stage shards --task 1/4
    start_blocked_build
    kill -TERM "$BLOCKED"
    exits 143 wait "$BLOCKED"
    exec 8>&-
    reused 1 "${BUILD[@]}"
    is_right
}

test_200_shards_need_few_open_files() {
    local algorithm
    for algorithm in auto dc3; do
        local build=(suffice build -o index --force --shards 200 -t 16 -m 1G --documents
            --algorithm "$algorithm" "$WORK/genome")
        exits 0 limited -n 32 "${build[@]}" --stage prepare
        exits 0 limited -n 32 "${build[@]}" --stage shards --task 0/2
        reused 100 limited -n 32 "${build[@]}"
        same "$(limited -n 32 suffice export index sa | cksum)" \
            "$(suffice export "$WORK/right" sa | cksum)"
    done
}

# Runs in a mount namespace of its own, on a disk that grows until the build fits. The forecast
# would refuse a disk that is too small, so it is filled only after the first stage.
fill_the_disk() {
    local size failures=0
    mount -t tmpfs -o size=8m tmpfs disk
    cd disk
    exits 0 "${BUILD[@]}" "$@" --stage prepare
    for ((size = $(du -sk . | cut -f1) + 4; ; size += 60, failures++)); do
        mount -o "remount,size=${size}k" .
        "${BUILD[@]}" -q "$@" --stage shards 2>"$ERR" &&
            "${BUILD[@]}" -q "$@" --stage finish 2>"$ERR" && break
        (($? == 1)) || fail "not status 1 at ${size}k: $(cat "$ERR")"
        said 'No space left'
    done
    ((failures > 3)) || fail "the disk was full only $failures times"
    is_right
}

test_a_full_disk_is_a_message_and_a_rerun_goes_on() {
    mkdir disk
    unshare -rm mount -t tmpfs tmpfs disk 2>/dev/null || return 0
    local algorithm
    for algorithm in auto doubling; do
        unshare -rm bash -euc "$(declare -f; declare -p BUILD WORK OUT ERR)
            fill_the_disk --algorithm $algorithm"
    done
}

run_tests
