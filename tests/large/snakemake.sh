#!/usr/bin/env bash
# usage: tests/large/snakemake.sh [PROGRAM]
# Runs the manual's Snakemake rule.
# shellcheck source=tests/large/lib.sh
source "$(dirname "$0")/lib.sh"

install_packages snakemake
PATH=$(dirname "$SUFFICE"):$PATH
export XDG_CACHE_HOME=$WORK/cache

set_up() {
    # shellcheck disable=SC2016 # a fence, not a command
    sed -n '/^```snakemake$/,/^```$/{/^```/!p}' "$ROOT/docs/clusters.md" >Snakefile
    genome 3 2000 >input
    gzip <input >'my genome.fa.gz'
}

test_rule() {
    set_up
    exits 0 snakemake --cores 2 'my genome.sfx'
    suffice build -q -o alone input
    same_arrays 'my genome.sfx' alone
    exits 0 grep -E 'threads: 2 \(as asked\)' 'my genome.sfx.log'
    exits 0 suffice verify 'my genome.sfx'
    exits 0 snakemake --cores 2 'my genome.sfx'
    said 'Nothing to be done'

    genome 2 2000 | gzip >'my genome.fa.gz'
    exits 0 snakemake --cores 1 'my genome.sfx' --set-resources suffice_index:mem_mb=100
    exits 0 grep -E 'memory: 80M \(as asked\)' 'my genome.sfx.log'
    same "$(suffice info 'my genome.sfx' | grep ^records)" $'records\t2'
}

test_failure() {
    set_up
    truncate --size=-100 'my genome.fa.gz'
    exits 1 snakemake --cores 1 'my genome.sfx'
    [[ ! -e 'my genome.sfx' ]] || fail "a failed rule left an index"
}

run_tests
echo "passed"
