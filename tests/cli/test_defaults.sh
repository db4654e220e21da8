#!/usr/bin/env bash
# Threads, memory and scratch follow what the job was given.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"
unset "${!SLURM_@}" OMP_NUM_THREADS OMP_THREAD_LIMIT TMPDIR NSLOTS NCPUS "${!LSB_@}" "${!PBS_@}"

# build_with VARIABLE=VALUE... -- OPTION...
build_with() {
    local variables=()
    while [[ $1 != -- ]]; do
        variables+=("$1")
        shift
    done
    genome 1 20 >input
    exits 0 env "${variables[@]}" "$SUFFICE" build --force -o index input "${@:2}"
}

in_memory() {
    [[ $(stat --file-system --format=%T "$1") == @(tmpfs|ramfs) ]]
}

test_allocation() {
    build_with SLURM_CPUS_PER_TASK=1 SLURM_MEM_PER_NODE=256 --
    said 'threads: 1 \(SLURM_CPUS_PER_TASK\)'
    said 'memory: 224M \(leaves a margin under SLURM_MEM_PER_NODE: 256M\)'
    exits 0 env OMP_NUM_THREADS=1 SLURM_MEM_PER_CPU=64 "$SUFFICE" verify index
    said 'threads: 1 \(OMP_NUM_THREADS\)'
    said 'memory: 48M .*SLURM_MEM_PER_CPU'
    build_with SLURM_MEM_PER_NODE=40 --
    said 'memory: 32M \(the least budget, despite'
}

test_other_schedulers() {
    local name
    for name in NSLOTS LSB_DJOB_NUMPROC NCPUS PBS_NUM_PPN PBS_NP; do
        build_with $name=1 --
        said "threads: 1 \($name\)"
    done
    exits 0 limited -m $((256 << 10)) suffice verify index
    said 'memory: 224M .*ulimit -m: 256M'
}

test_options_win() {
    build_with SLURM_CPUS_PER_TASK=1 SLURM_MEM_PER_NODE=256 -- -t 3 -m 256M
    said 'threads: 3 \(as asked\)'
    said 'memory: 256M \(as asked\)'
    build_with SLURM_MEM_PER_NODE=256 -- -q -m 256M
    said_nothing
    build_with SLURM_MEM_PER_NODE=256 -- -q -m 1G
    said 'budget of 1G is more than .*SLURM_MEM_PER_NODE: 256M'
    build_with -- -t 8 -m 32M
    said 'threads: 3 \(as many as the memory allows\)'
}

test_malformed() {
    build_with SLURM_MEM_PER_NODE=plenty -- -q
    said "SLURM_MEM_PER_NODE: ignored, since 'plenty'"
}

test_mask() {
    local first usual
    genome 1 20 >input
    first=$(awk '/^Cpus_allowed_list/ { print $2 + 0 }' /proc/self/status)
    exits 0 taskset -c "$first" "$SUFFICE" build -o index input
    said 'threads: 1 '
    # OpenMP binds the first thread before the program starts, which must not hide the mask.
    build_with --
    usual=$(grep -oE 'threads: [0-9]+ ' "$ERR")
    build_with OMP_PROC_BIND=true --
    said "$usual"
}

test_address_space() {
    [[ -z ${SUFFICE_SANITIZED:-} ]] || return 0
    genome 4 2000 >input
    exits 0 limited -v $((128 << 10)) suffice build -o index input
    said 'memory: 64M .*ulimit -v: 128M'
}

test_scratch() {
    mkdir mine other
    build_with --
    said 'scratch: beside the index \(TMPDIR is not set\)'
    build_with TMPDIR=missing --
    said 'scratch: beside the index \(TMPDIR missing is not a folder\)'
    exits 0 env TMPDIR=other "$SUFFICE" verify index --tmp mine
    said 'scratch: mine \(as asked\)'
    build_with TMPDIR=other -- --tmp mine
    said 'scratch: mine \(as asked\)'
    if [[ -w /dev/shm ]] && in_memory /dev/shm; then
        build_with TMPDIR=/dev/shm --
        said 'scratch: beside the index \(TMPDIR /dev/shm is in memory'
    fi
    if ! in_memory .; then
        exits 0 suffice verify index
        said "scratch: $(pwd -P) \(TMPDIR is not set\)"
        # A folder that has held scratch has a new time of change.
        touch -d yesterday other
        exits 0 env TMPDIR=other "$SUFFICE" verify index
        said 'scratch: other \(TMPDIR\)'
        same "$(find other -mmin -60)" other
        touch -d yesterday other
        build_with TMPDIR=other --
        same "$(find other -mmin -60)" other
    fi
    holds index input mine other
}

run_tests
