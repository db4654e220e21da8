#!/usr/bin/env bash
# suffice-mpi, on this machine's cores.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

if [[ ! -x $SUFFICE-mpi ]] || ! command -v mpirun >/dev/null; then
    echo "Skipped: there is no MPI."
    exit 77
fi

# Open MPI, as root too, with more ranks than cores, and over shared memory alone.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 \
    OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_hwloc_base_binding_policy=none \
    OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo \
    OMPI_MCA_odls_base_sigkill_timeout=0
# It keeps memory to the end.
export ASAN_OPTIONS=detect_leaks=0

genome 3 1500 >"$WORK/genome"
head -n 900 "$WORK/genome" | sed 's/^>/>copy/' >"$WORK/copy"
OPTIONS=(-o index --shards 7 -t 2 "$WORK/genome" "$WORK/copy")
(cd "$WORK" && suffice build -q "${OPTIONS[@]}")

is_right() {
    diff -r index "$WORK/index" || fail "the index differs"
    holds index
}

test_any_number_of_ranks_writes_the_same_index() {
    local ranks
    for ranks in 1 2 3; do
        exits 0 mpirun -n $ranks "$SUFFICE-mpi" build --force "${OPTIONS[@]}"
        same "$(grep -c wrote "$ERR")" 1
        is_right
    done
}

test_ranks_share_the_sort_of_a_whole_text() {
    local algorithm
    for algorithm in doubling dc3; do
        exits 0 mpirun -n 3 "$SUFFICE-mpi" build --force --algorithm $algorithm "${OPTIONS[@]}"
        ! grep warning "$ERR" || fail "a warning"
        is_right
    done
}

test_ranks_index_both_strands() {
    exits 0 suffice build --both-strands "${OPTIONS[@]}" -o alone
    exits 0 mpirun -n 2 "$SUFFICE-mpi" build --both-strands "${OPTIONS[@]}"
    diff -r index alone || fail "the index differs"
}

# Of one shard, the leader gets nothing, and so does not change the folders that it then reads.
test_ranks_see_each_others_files_where_missing_names_are_remembered() {
    local algorithm
    for algorithm in auto dc3; do
        exits 0 mpirun -n 2 "${ON_CLUSTER[@]}" SHIM_NEGATIVE=1 SHIM_LOCKS=local "$SUFFICE-mpi" \
            build --force --algorithm $algorithm "${OPTIONS[@]}" --shards 1
        exits 0 suffice verify index
    done
}

test_a_failed_rank_fails_the_job_and_a_rerun_completes_it() {
    # shellcheck disable=SC2016 # for the inner shell
    local limited=(bash -c 'ulimit -f 16 && exec "$@"' -)
    OMPI_MCA_btl=self,tcp OMPI_MCA_btl_tcp_if_include=lo \
        exits 1 mpirun -n 2 "$SUFFICE-mpi" build "${OPTIONS[@]}" : \
        -n 1 "${limited[@]}" "$SUFFICE-mpi" build "${OPTIONS[@]}"
    said 'cannot write'
    said 'process 2'
    holds index.partial
    exits 0 mpirun -n 2 "$SUFFICE-mpi" build "${OPTIONS[@]}" --report "$WORK/report"
    grep -q '"shards_reused": 4,' "$WORK/report" || fail "$(cat "$WORK/report")"
    is_right
}

test_ranks_write_the_same_files_for_aligners() {
    local algorithm formats=(--format 'suffice,bwa,bwa-mem2,bowtie2')
    mkdir alone ranks
    exits 0 suffice build "${OPTIONS[@]}" "${formats[@]}" -o alone/g
    for algorithm in auto dc3; do
        exits 0 mpirun -n 3 "$SUFFICE-mpi" build "${OPTIONS[@]}" "${formats[@]}" -o ranks/g --force \
            --algorithm $algorithm
        diff -r alone ranks || fail "the files differ"
    done
}

test_a_mistake_is_told_once() {
    exits 2 mpirun -n 2 "$SUFFICE-mpi" build "${OPTIONS[@]}" --shrads 2
    same "$(grep -c shrads "$ERR")" 1
}

run_tests
