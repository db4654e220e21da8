#!/usr/bin/env bash
# Builds on file systems that lose writes, have no common locks, cannot exchange folders, or lie in
# memory.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"
unset "${!SLURM_@}" TMPDIR

genome 3 700 >"$WORK/genome"
suffice build -q -o "$WORK/right" --shards 4 "$WORK/genome"
BUILD=("$SUFFICE" build -o index --shards 4 "$WORK/genome")
echo another machine >"$WORK/node"
ELSEWHERE=("${ON_CLUSTER[@]}" SHIM_LOCKS=local "SHIM_NODE=$WORK/node")

is_right() {
    diff -r index "$WORK/right" || fail "the index differs"
    [[ ! -e index.partial ]] || fail "index.partial is left"
}

# start_blocked_build COMMAND...: under it, a build waits on the pipe `input`, as $BLOCKED.
start_blocked_build() {
    mkfifo input
    "$@" "$SUFFICE" build -q -o index input 2>"$WORK/blocked" &
    BLOCKED=$!
    exec 8>input
}

end_blocked_build() {
    kill -KILL "$BLOCKED"
    exits 137 wait "$BLOCKED"
    exec 8>&-
    rm input
}

test_a_write_that_is_lost_on_closing_is_an_error() {
    local file algorithm
    for file in auto:/text auto:/record auto:/sample auto:index/shard-00002 auto:state/shard-00001 \
        auto:/inverse auto:/summary auto:/manifest dc3:rounds/0-0-0 dc3:rounds/2-0-0 dc3:state/rounds; do
        algorithm=(--algorithm "${file%:*}")
        exits 1 "${ON_CLUSTER[@]}" "SHIM_LOSE=${file#*:}" "${BUILD[@]}" "${algorithm[@]}"
        said "${file#*:}.*cannot write: Disk quota"
        [[ ! -e index ]] || fail "an index was published"
        exits 0 "${BUILD[@]}" "${algorithm[@]}"
        is_right
        rm -r index
    done
}

test_a_second_build_is_refused_without_common_locks() {
    local locks
    for locks in local refused; do
        local cluster=("${ON_CLUSTER[@]}" "SHIM_LOCKS=$locks")
        start_blocked_build "${cluster[@]}"
        refuses 1 'another build' "${cluster[@]}" "${BUILD[@]}" -q
        end_blocked_build
        exits 0 "${cluster[@]}" "${BUILD[@]}" -q
        said_nothing
        is_right
        rm -r index
    done
}

test_a_task_is_refused_beside_a_build_without_common_locks() {
    exits 0 "${BUILD[@]}" --stage prepare
    start_blocked_build "${ON_CLUSTER[@]}" SHIM_LOCKS=local
    refuses 1 'another task or build' "${ON_CLUSTER[@]}" SHIM_LOCKS=local "${BUILD[@]}" -q --stage shards
    end_blocked_build
}

test_a_build_on_another_node_counts_until_its_lease_expires() {
    start_blocked_build "${ELSEWHERE[@]}"
    refuses 1 'another build' "${BUILD[@]}" -q
    end_blocked_build
    touch -d '28 seconds ago' index.partial/lease-*
    exits 0 "${BUILD[@]}"
    said 'waiting up to [12] s'
    is_right
}

test_force_works_where_folders_cannot_be_exchanged() {
    index_of '>old\nACGT\n'
    exits 0 "${ON_CLUSTER[@]}" SHIM_NO_EXCHANGE=1 "${BUILD[@]}" --force
    said 'cannot exchange two folders'
    is_right
}

test_an_old_index_that_a_kill_left_aside_comes_back() {
    index_of '>old\nACGT\n'
    exits 0 "${BUILD[@]}" --force --stage prepare
    mv index index.partial/old-1
    exits 1 suffice build -o index --force missing.fa
    prints 'ACGT 1' suffice count index ACGT
}

test_an_old_index_that_cannot_be_moved_gets_true_advice() {
    index_of '>old\nACGT\n'
    local pinned=("${ON_CLUSTER[@]}" SHIM_NO_EXCHANGE=1 "SHIM_PINNED=$(realpath index)")
    refuses 1 'remove it, and the same command' "${pinned[@]}" "${BUILD[@]}" -q --force
    rm -r index
    exits 0 "${pinned[@]}" "${BUILD[@]}" --force
    said 'reusing finished shards: 4'
    is_right
}

# Runs in a mount namespace of its own.
build_in_memory() {
    mount -t tmpfs tmpfs memory
    exits 0 "$SUFFICE" build -q -o memory/index --algorithm dc3 --dry-run large
    said 'warning: the scratch folder .* is in memory'
    exits 0 "$SUFFICE" build -o index --tmp memory "$WORK/genome"
    said 'the scratch folder .* is in memory'
    mkdir memory/{upper,work}
    mount -t overlay -o lowerdir=lower,upperdir=memory/upper,workdir=memory/work overlay merged || return 0
    exits 0 env TMPDIR=merged "$SUFFICE" build --force -o index "$WORK/genome"
    said 'TMPDIR merged is in memory'
    [[ $(stat --file-system --format=%T .) != @(tmpfs|overlayfs) ]] || return 0
    mount -t overlay -o lowerdir=lower,upperdir=upper,workdir=work overlay merged || return 0
    exits 0 env TMPDIR=merged "$SUFFICE" build --force -o index "$WORK/genome"
    said 'scratch: merged \(TMPDIR\)'
}

test_scratch_in_memory_is_noticed() {
    mkdir memory lower upper work merged
    unshare -rm mount -t tmpfs tmpfs memory 2>/dev/null || return 0
    genome 1 20000 >large
    unshare -rm bash -euc "$(declare -f; declare -p SUFFICE WORK OUT ERR)
        build_in_memory"
    chmod -R u+rwx work
}

test_dirty_scratch_pages_stay_within_the_jobs_margin() {
    [[ -z ${SUFFICE_SANITIZED:-} ]] || return 0
    genome 1 50000 >input
    exits 0 "${ON_CLUSTER[@]}" SHIM_DIRTY=dirty SLURM_MEM_PER_NODE=48 \
        "$SUFFICE" build -o index --algorithm doubling input --report report
    (($(grep -oP 'peak_scratch": \K\d+' report) > 32 << 20)) || fail "too little scratch to tell"
    (($(cat dirty) <= 8 << 20)) || fail "$(cat dirty) bytes were dirty"
}

run_tests
