#!/usr/bin/env bash
# suffice-sbatch, against a mock Slurm that runs each job as it is submitted.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

SCRIPT=$(realpath "$(dirname "$0")/../../tools/slurm/suffice-sbatch")
mkdir "$WORK/bin"
PATH=$WORK/bin:$(dirname "$SUFFICE"):$PATH

# Job N leaves its options in slurm/N.options and its state in slurm/N. The task FAILING_TASK cannot
# write, and there is no partition "none".
cat >"$WORK/bin/sbatch" <<'END'
#!/usr/bin/env bash
mkdir -p slurm
id=$(($(find slurm -name '*.options' | wc -l) + 1)) state=COMPLETED last=0 script=$(cat)
for option; do
    case $option in
    --partition=none) exit 1 ;;
    --array=*) last=${option#*=0-} ;;
    --dependency=afterok:*) [[ $(<"slurm/${option#*:}") == COMPLETED ]] || state=CANCELLED ;;
    esac
done
echo "$*" >"slurm/$id.options"
[[ $state == CANCELLED ]] || for ((task = ${last%\%*}; task >= 0; task--)); do
    (
        [[ $task != "${FAILING_TASK:-}" ]] || ulimit -f 2
        SLURM_ARRAY_TASK_ID=$task bash -c "$script" &>"slurm/$id.$task.log"
    ) || state=FAILED
done
echo $state >"slurm/$id"
echo "$id${CLUSTER:+;$CLUSTER}"
END
cat >"$WORK/bin/squeue" <<'END'
#!/usr/bin/env bash
jobs=${*: -1}
for id in $(tr , ' ' <<<"${jobs#--jobs=}"); do
    [[ $jobs == *,* ]] && echo "$id $(<"slurm/$id") name" || cat "slurm/$id"
done
END
cat >"$WORK/bin/scancel" <<'END'
#!/usr/bin/env bash
echo "$*" >slurm/cancelled
END
chmod +x "$WORK"/bin/*

# given JOB PATTERN: sbatch's options for it match.
given() {
    grep -qE -- "$2" "slurm/$1.options" || fail "no '$2' in: $(cat "slurm/$1.options")"
}

is_right() {
    suffice build -q -o alone "$2"
    cmp <(suffice export "$1" sa) <(suffice export alone sa)
}

test_three_jobs() {
    local name=$'it\'s "a" $HOME *\r\n#SBATCH `touch run`'
    genome 2 2000 >"-$name.fa"
    SLURM_MEM_PER_NODE=1 prints 'prepare 1,shards 2,finish 3' "$SCRIPT" -n3 --at-once=2 --wait \
        --sbatch-shards --mem=2G -s --mem=1G -- -o "$name" -- "-$name.fa"
    is_right "$name" "./-$name.fa"
    given 1 ' --mem=1G --parsable --kill-on-invalid-dep=yes$'
    given 2 ' --mem=1G --mem=2G .* --array=0-2%2 --dependency=afterok:1$'
    given 3 ' --mem=1G --parsable --kill-on-invalid-dep=yes --dependency=afterok:2$'
    exits 1 grep -r SLURM_MEM_PER_NODE slurm
    [[ ! -e run ]] || fail "a name was run"
}

test_failed_task() {
    genome 2 2000 >input
    FAILING_TASK=1 exits 1 "$SCRIPT" -n 2 --wait -- -o index input
    said 'job 2 .*FAILED'
    said 'job 3 .*CANCELLED'
    [[ ! -e index ]] || fail "a failed job left an index"
    CLUSTER=far prints 'prepare 4,shards 5,finish 6' "$SCRIPT" -n 2 --wait -- -o index input
    given 5 --clusters=far
    is_right index input
}

test_refused_job() {
    exits 1 "$SCRIPT" -n 2 --sbatch-finish=--partition=none -- -o index input
    said 'did not take the finish job'
    same "$(cat slurm/cancelled)" '1 2'
}

test_dry_run() {
    exits 0 "$SCRIPT" --tasks 5 --dry-run --wait -- -o 'an index' input
    same "$(grep -c '^sbatch ' "$OUT")" 3
    same "$(grep -o 'build --stage shards.*' "$OUT")" \
        "build --stage shards --task \"\$SLURM_ARRAY_TASK_ID/5\" --shards 20 -o an\\ index input"
    exits 0 "$SCRIPT" --tasks 5 --dry-run -- -o index --shards=2 input
    same "$(grep -o 'stage finish.*' "$OUT")" 'stage finish -o index --shards=2 input'
    holds ""
}

test_usage() {
    exits 0 "$SCRIPT" --help
    grep -q '^usage: suffice-sbatch' "$OUT" || fail "no usage line"
    refuses 2 'number of tasks' "$SCRIPT" -- -o index input
    refuses 2 "from 1 to 32768, not '0'" "$SCRIPT" -n 0 -- -o index input
    refuses 2 'needs a value' "$SCRIPT" -n
    refuses 2 'after --' "$SCRIPT" -n 2 -o index input
    refuses 2 'after --' "$SCRIPT" -n 2 --
    refuses 2 'one word' "$SCRIPT" -n 2 -s 4 -- -o index input
    refuses 2 '--stage is set' "$SCRIPT" -n 2 -- -o index --stage=finish input
    refuses 2 "cannot read '-'" "$SCRIPT" -n 2 -- -o index -
    refuses 1 'no such program' "$SCRIPT" -n 2 --program ./missing -- -o index input
    holds ""
}

run_tests
