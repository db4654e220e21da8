#!/usr/bin/env bash
# usage: tests/large/slurm.sh [PROGRAM]
# Runs suffice-sbatch under a real Slurm, as root. That Slurm lives in a temporary folder, and in
# namespaces whose only network is loopback and whose processes all end with this script.
# shellcheck source=tests/large/lib.sh
source "$(dirname "$0")/lib.sh"

if (($$ != 1)); then
    ((EUID == 0)) || fail "slurmd must run as root"
    install_packages slurmctld slurmd slurm-client munge iproute2
    unshare --net --uts --pid --mount-proc --fork --kill-child bash "$0" "$SUFFICE"
    exit
fi

SLURM=$WORK/slurm
unset "${!SLURM_@}" "${!SBATCH_@}" OMP_NUM_THREADS
export SLURM_CONF=$SLURM/slurm.conf
daemons=()

write_configuration() {
    cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
SlurmUser=root
AuthInfo=socket=$SLURM/munge.socket
StateSaveLocation=$SLURM/state
SlurmdSpoolDir=$SLURM/spool
SlurmctldPidFile=$SLURM/slurmctld.pid
SlurmdPidFile=$SLURM/slurmd.pid
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
DefMemPerCPU=128
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4 RealMemory=2048
PartitionName=all Nodes=localhost Default=YES MaxTime=5
END
}

# start_daemon COMMAND...
start_daemon() {
    "$@" >"$SLURM/$1.log" 2>&1 &
    daemons+=($!)
}

# eventually COMMAND...
eventually() {
    local tries
    for ((tries = 0; tries < 120; tries++)); do
        ! "$@" || return 0
        sleep 0.5
    done
    fail "never true: $*"$'\n'"$(tail "$SLURM"/*.log)"
}

node_is_idle() {
    [[ $(sinfo --noheader --format=%T) == idle ]]
}

queue_is_empty() {
    [[ -z $(squeue --noheader) ]]
}

start_slurm() {
    hostname localhost
    ip link set lo up
    ip address add 127.0.0.2/8 dev lo # glibc resolves nothing on a host that has only 127.0.0.1
    chmod 755 "$WORK"                 # munged wants its socket open to all
    mkdir -m 755 "$SLURM" "$SLURM/state" "$SLURM/spool"
    write_configuration
    mungekey --create --keyfile="$SLURM/munge.key"
    start_daemon munged --foreground --socket="$SLURM/munge.socket" --key-file="$SLURM/munge.key" \
        --pid-file="$SLURM/munged.pid" --seed-file="$SLURM/munged.seed"
    eventually test -S "$SLURM/munge.socket"
    start_daemon slurmctld -D
    start_daemon slurmd -D
    eventually node_is_idle
}

stop_slurm() {
    kill "${daemons[@]}" 2>/dev/null || true
    wait
    rm -rf "$WORK"
}

submit() {
    timeout 300 "$ROOT/tools/slurm/suffice-sbatch" --program "$SUFFICE" --wait "$@"
}

# logged PATTERN FILE...: each of them matches it.
logged() {
    local file
    for file in "${@:2}"; do
        grep -qE -- "$1" "$file" || fail "no '$1' in $file: $(cat "$file")"
    done
}

test_array() {
    local name=$'it\'s "a" $HOME\n`id`'
    cp "$WORK/input" "$name.fa"
    exits 0 submit -n 3 -s -c1 -s --mem=256M --sbatch-finish --mem=128M -- -o "$name" "$name.fa"
    same_arrays "$name" "$WORK/alone"
    exits 0 suffice verify "$name"
    logged 'threads: 1 \(SLURM_CPUS_PER_TASK\)' suffice-{prepare-*,shards-*_{0,1,2},finish-*}.out
    logged 'memory: 224M .*SLURM_MEM_PER_NODE: 256M' suffice-{prepare,shards}-*.out
    logged 'memory: 112M .*SLURM_MEM_PER_NODE: 128M' suffice-finish-*.out
    [[ ! -e $name.partial ]] || fail "the working folder is left"
}

test_failed_task() {
    cat >limited <<END
#!/usr/bin/env bash
[[ \${SLURM_ARRAY_TASK_ID:-} != 1 ]] || ulimit -f 16
exec "$SUFFICE" "\$@"
END
    chmod +x limited
    exits 1 submit -n 3 --program ./limited -- -o index "$WORK/input"
    said '_1 \(suffice-shards\): FAILED'
    said '\(suffice-finish\): CANCELLED'
    logged 'cannot write' suffice-shards-*_1.out
    eventually queue_is_empty
    [[ ! -e index ]] || fail "a failed job left an index"
    exits 0 submit -n 3 --at-once 2 -s -c2 -s --mem-per-cpu=64M -- -o index "$WORK/input"
    same_arrays index "$WORK/alone"
    logged 'memory: 112M .*SLURM_MEM_PER_CPU x 2: 128M' suffice-finish-*.out
}

test_failed_preparation() {
    exits 1 submit -n 2 -- -o index missing.fa
    said '\(suffice-prepare\): FAILED'
    logged missing.fa suffice-prepare-*.out
    eventually queue_is_empty
}

test_refused_job() {
    exits 1 submit -n 2 --sbatch-prepare --hold --sbatch-finish --partition=none -- -o index input
    said 'did not take the finish job'
    eventually queue_is_empty
}

test_tasks_share_a_node() {
    # shellcheck disable=SC2016 # each task expands it
    exits 0 timeout 300 salloc --ntasks=2 --mem=512M srun --output=task-%t.out \
        sh -c '"$0" build -o "index$SLURM_PROCID" "$1"' "$SUFFICE" "$WORK/input"
    logged 'memory: 224M .*SLURM_MEM_PER_NODE: 512M, shared by 2' task-{0,1}.out
}

trap stop_slurm EXIT
start_slurm
genome 5 10000 >"$WORK/input"
suffice build -q -o "$WORK/alone" "$WORK/input"
run_tests
echo "passed"
