/* Allowances on made-up machines, whose /proc and /sys are in a temporary folder. */
#include "io/base/allowance.h"
#include "io/base/memory.h"
#include "tests/support/job.h"
#include "tests/support/runner.h"

#include <sys/stat.h>

#define VARIABLES(...) ((const char *const[]){__VA_ARGS__, NULL})

typedef struct {
    test_job test;
    sfx_host host;
} machine;

/* 64 processors and 256G, with no limits. */
static void start(machine *self) {
    test_job_start(&self->test);
    self->host = (sfx_host){.root = self->test.folder.text,
                            .processors = 64,
                            .mask = 64,
                            .memory = 256 * SFX_GIB,
                            .address_space = UINT64_MAX,
                            .data_size = UINT64_MAX,
                            .resident_size = UINT64_MAX,
                            .name = "node7.cluster"};
}

static void put(const machine *self, const char *name, const char *text) {
    test_path path = path_in(self->host.root, name);
    char *slash = path.text + strlen(self->host.root);
    while ((slash = strchr(slash + 1, '/')) != NULL) {
        *slash = '\0';
        mkdir(path.text, 0700);
        *slash = '/';
    }
    write_string(path.text, text);
}

static sfx_allowance allowed(machine *self, uint32_t sharers) {
    return sfx_allowance_of(&self->test.job, &self->host, sharers);
}

static void expect(machine *self, uint32_t sharers, uint64_t threads, const char *why_threads,
                   uint64_t limit, const char *why_limit) {
    test_context("%s; %s", why_threads, why_limit);
    sfx_allowance got = allowed(self, sharers);
    CHECK_EQUAL(got.threads.amount, threads);
    CHECK_STRING(got.threads.reason, why_threads);
    CHECK_EQUAL(got.limit.amount, limit);
    CHECK_STRING(got.limit.reason, why_limit);
    CHECK(got.budget.amount < limit);
}

static void expect_whole_machine(machine *self) {
    expect(self, 0, 64, "the machine's processors", 256 * SFX_GIB, "the machine's memory: 256G");
}

static void finish(machine *self, uint64_t warnings) {
    CHECK_EQUAL(self->test.warnings, warnings);
    test_job_end(&self->test);
}

static void mount_version_2(const machine *self, const char *groups) {
    put(self, "proc/self/mountinfo",
        "22 1 8:1 / / rw,relatime shared:1 - ext4 /dev/sda1 rw\n"
        "30 22 0:26 / /sys/fs/cgroup rw,nosuid shared:4 master:2 - cgroup2 cgroup2 rw\n");
    put(self, "proc/self/cgroup", groups);
}

static void divides_the_machine_but_not_a_mask(void) {
    machine self;
    start(&self);
    expect_whole_machine(&self);
    CHECK_EQUAL(allowed(&self, 0).budget.amount, 192 * SFX_GIB);
    const char *quarter = "the machine's memory: 256G, shared by 4";
    expect(&self, 4, 16, "the machine's processors, shared by 4", 64 * SFX_GIB, quarter);
    CHECK_EQUAL(allowed(&self, 100).threads.amount, 1);
    self.host.mask = 8;
    expect(&self, 4, 8, "the affinity mask", 64 * SFX_GIB, quarter);
    /* Two ranks bound to each socket. */
    self.host.mask = 32;
    CHECK_EQUAL(allowed(&self, 4).threads.amount, 16);
    finish(&self, 0);
}

static void takes_the_least_over_version_2_ancestors(void) {
    machine self;
    start(&self);
    mount_version_2(&self, "0::/batch/job:7/step\n");
    put(&self, "sys/fs/cgroup/batch/job:7/step/memory.max", "max\n");
    put(&self, "sys/fs/cgroup/batch/job:7/step/cpu.max", "max 100000\n");
    put(&self, "sys/fs/cgroup/batch/other/memory.max", "1048576\n");
    expect_whole_machine(&self);
    put(&self, "sys/fs/cgroup/batch/job:7/memory.max", "8589934592\n");
    put(&self, "sys/fs/cgroup/batch/job:7/cpu.max", "800000 100000\n");
    put(&self, "sys/fs/cgroup/batch/memory.max", "17179869184\n");
    put(&self, "sys/fs/cgroup/batch/cpu.max", "175000 50000\n");
    expect(&self, 1, 4, "the cgroup's CPU quota", 8 * SFX_GIB, "the cgroup's limit: 8G");
    CHECK_EQUAL(allowed(&self, 1).budget.amount, 7 * SFX_GIB);
    put(&self, "sys/fs/cgroup/batch/memory.high", "4294967296\n");
    expect(&self, 2, 2, "the cgroup's CPU quota, shared by 2", 2 * SFX_GIB,
           "the cgroup's limit: 4G, shared by 2");
    finish(&self, 0);
}

static void shares_a_cpuset(void) {
    machine self;
    start(&self);
    mount_version_2(&self, "0::/job\n");
    put(&self, "sys/fs/cgroup/job/cpuset.cpus.effective", "0-7,16,32-34\n");
    self.host.mask = 12;
    CHECK_EQUAL(allowed(&self, 1).threads.amount, 12);
    CHECK_EQUAL(allowed(&self, 3).threads.amount, 4);
    finish(&self, 0);
}

static void reads_version_1_wherever_it_is_mounted(void) {
    machine self;
    start(&self);
    put(&self, "proc/self/mountinfo",
        "31 22 0:27 / /cg/unified rw - cgroup2 cgroup2 rw\n"
        "32 22 0:28 / /cg/set rw - cgroup cgroup rw,cpuset\n"
        "33 22 0:29 / /cg/time rw shared:9 - cgroup cgroup rw,cpu,cpuacct\n"
        "34 22 0:30 / /cg/the\\040memory rw - cgroup none rw,memory\n");
    put(&self, "proc/self/cgroup", "5:cpuset:/c\n4:memory:/m/job\n3:cpu,cpuacct:/t\n0::/\n");
    put(&self, "cg/the memory/m/job/memory.limit_in_bytes", "9223372036854771712\n");
    put(&self, "cg/the memory/t/memory.limit_in_bytes", "1048576\n");
    put(&self, "cg/time/t/cpu.cfs_quota_us", "-1\n");
    put(&self, "cg/time/t/cpu.cfs_period_us", "100000\n");
    expect_whole_machine(&self);
    put(&self, "cg/the memory/m/memory.limit_in_bytes", "1073741824\n");
    put(&self, "cg/set/c/cpuset.effective_cpus", "2-7\n");
    expect(&self, 0, 6, "the cgroup's cpuset", SFX_GIB, "the cgroup's limit: 1G");
    put(&self, "cg/time/t/cpu.cfs_quota_us", "20000\n");
    expect(&self, 0, 1, "the cgroup's CPU quota", SFX_GIB, "the cgroup's limit: 1G");
    finish(&self, 0);
}

static void sees_a_container_from_inside(void) {
    machine self;
    start(&self);
    put(&self, "proc/self/mountinfo", "9 8 0:30 /docker/ab /mem ro - cgroup cgroup rw,memory\n");
    put(&self, "proc/self/cgroup", "4:memory:/docker/ab\n");
    put(&self, "mem/memory.limit_in_bytes", "2147483648\n");
    put(&self, "memory.limit_in_bytes", "1048576\n");
    CHECK_EQUAL(allowed(&self, 0).limit.amount, 2 * SFX_GIB);
    put(&self, "mem/memory.stat", "cache 5\nhierarchical_memory_limit 1073741824\nrss 7\n");
    CHECK_EQUAL(allowed(&self, 0).limit.amount, SFX_GIB);
    put(&self, "proc/self/cgroup", "4:memory:/docker/abc\n");
    expect_whole_machine(&self);

    /* In a namespace of its own, and then outside the namespace that it sees. */
    mount_version_2(&self, "0::/\n");
    put(&self, "sys/fs/cgroup/memory.max", "536870912\n");
    CHECK_EQUAL(allowed(&self, 0).limit.amount, 512 * SFX_MIB);
    mount_version_2(&self, "0::/../other\n");
    expect_whole_machine(&self);
    finish(&self, 0);
}

static void ignores_malformed_files(void) {
    machine self;
    start(&self);
    put(&self, "proc/self/mountinfo", "\n - cgroup\n1 2 - cgroup2 a b\n1 2 3 / /x - cgroup2");
    expect_whole_machine(&self);
    mount_version_2(&self, "\nnonsense\n0:\n0::/a");
    put(&self, "sys/fs/cgroup/a/cpu.max", "100000 0\n");
    put(&self, "sys/fs/cgroup/a/cpuset.cpus.effective", "1-x\n");
    put(&self, "sys/fs/cgroup/a/memory.high", "");
    put(&self, "sys/fs/cgroup/memory.max", "12x\n");
    expect_whole_machine(&self);
    CHECK_CONTAINS(self.test.last_warning, "cgroup/memory.max: ignored, since '12x'");
    finish(&self, 2);
}

static void follows_slurm(void) {
    machine self;
    start(&self);
    self.host.environment = VARIABLES("SLURM_CPUS_PER_TASK=4", "SLURM_MEM_PER_NODE=8192",
                                      "SLURM_CPUS_ON_NODE=8", "SLURM_TASKS_PER_NODE=2");
    expect(&self, 0, 4, "SLURM_CPUS_PER_TASK", 8 * SFX_GIB, "SLURM_MEM_PER_NODE: 8G");
    expect(&self, 2, 4, "SLURM_CPUS_PER_TASK", 4 * SFX_GIB, "SLURM_MEM_PER_NODE: 8G, shared by 2");
    self.host.environment = VARIABLES("SLURM_CPUS_PER_TASK=4", "SLURM_MEM_PER_CPU=512");
    expect(&self, 2, 4, "SLURM_CPUS_PER_TASK", 2 * SFX_GIB, "SLURM_MEM_PER_CPU x 4: 2G");
    self.host.environment = VARIABLES("SLURM_CPUS_ON_NODE=6", "SLURM_MEM_PER_CPU=1g");
    expect(&self, 3, 2, "SLURM_CPUS_ON_NODE, shared by 3", 2 * SFX_GIB,
           "SLURM_MEM_PER_CPU x 6: 6G, shared by 3");
    self.host.environment = VARIABLES("SLURM_MEM_PER_NODE=0", "SLURM_MEM_PER_CPU=0");
    expect_whole_machine(&self);
    self.host.environment = VARIABLES("SLURM_CPUS_PER_TASK=4294967295",
                                      "SLURM_MEM_PER_CPU=4294967295T", "SLURM_MEM_PER_NODE=");
    expect_whole_machine(&self);
    finish(&self, 0);
}

static void a_jobs_own_memory_beats_an_inherited_one(void) {
    machine self;
    start(&self);
    self.host.environment =
        VARIABLES("SLURM_CPUS_PER_TASK=4", "SLURM_MEM_PER_CPU=512", "SLURM_MEM_PER_NODE=64G");
    expect(&self, 0, 4, "SLURM_CPUS_PER_TASK", 64 * SFX_GIB, "SLURM_MEM_PER_NODE: 64G");
    self.host.environment = VARIABLES("SLURM_MEM_PER_CPU=512", "SLURM_MEM_PER_NODE=0");
    expect_whole_machine(&self);
    CHECK_CONTAINS(self.test.last_warning, "taken to be inherited");
    self.host.environment = VARIABLES("SLURM_MEM_PER_CPU=512", "SLURM_MEM_PER_NODE=junk");
    CHECK_EQUAL(allowed(&self, 0).limit.amount, 512 * SFX_MIB);
    self.host.environment = VARIABLES("SLURM_MEM_PER_CPU=512");
    mount_version_2(&self, "0::/slurm/job_7/step_0\n");
    put(&self, "sys/fs/cgroup/slurm/memory.max", "17179869184\n");
    CHECK_EQUAL(allowed(&self, 0).limit.amount, 512 * SFX_MIB);
    put(&self, "sys/fs/cgroup/slurm/job_7/memory.max", "8589934592\n");
    CHECK_EQUAL(allowed(&self, 0).limit.amount, 8 * SFX_GIB);
    finish(&self, 3);
}

static void a_shell_under_srun_has_the_nodes_allowance(void) {
#define FOUR_TASKS                                                                                 \
    "SLURM_STEP_TASKS_PER_NODE=4", "SLURM_CPUS_PER_TASK=2", "SLURM_CPUS_ON_NODE=8",                \
        "SLURM_MEM_PER_CPU=1G", "SLURM_PTY_PORT=40001"
    machine self;
    start(&self);
    self.host.environment = VARIABLES(FOUR_TASKS, "SLURM_PROCID=0");
    expect(&self, 0, 8, "SLURM_CPUS_ON_NODE", 8 * SFX_GIB, "SLURM_MEM_PER_CPU x 8: 8G");
    CHECK_EQUAL(allowed(&self, 2).threads.amount, 4);
    self.host.environment = VARIABLES(FOUR_TASKS, "SLURM_PROCID=3");
    expect(&self, 0, 2, "SLURM_CPUS_PER_TASK", 2 * SFX_GIB, "SLURM_MEM_PER_CPU x 2: 2G");
    finish(&self, 0);
}

static void follows_other_schedulers(void) {
    static const struct {
        const char *first, *second;
        uint64_t alone, shared_by_two;
    } jobs[] = {{"NSLOTS=8", NULL, 8, 4},
                {"NSLOTS=16", "NHOSTS=4", 4, 2},
                {"LSB_DJOB_NUMPROC=6", NULL, 6, 3},
                {"LSB_DJOB_NUMPROC=14", "LSB_MCPU_HOSTS=node70 8 node7.ib 4 node 2 ", 4, 2},
                {"LSB_DJOB_NUMPROC=14", "LSB_MCPU_HOSTS=other 14", 14, 7},
                {"PBS_NP=32", "PBS_NUM_PPN=8", 8, 4},
                {"PBS_NP=12", NULL, 12, 6},
                {"NCPUS=5", NULL, 5, 5}};
    machine self;
    start(&self);
    for (size_t i = 0; i < SFX_COUNT_OF(jobs); i++) {
        test_context("job %zu", i);
        self.host.environment = VARIABLES(jobs[i].first, jobs[i].second);
        CHECK_EQUAL(allowed(&self, 0).threads.amount, jobs[i].alone);
        CHECK_EQUAL(allowed(&self, 2).threads.amount, jobs[i].shared_by_two);
    }
    self.host.resident_size = 8 * SFX_GIB;
    self.host.environment = VARIABLES("NSLOTS=2");
    expect(&self, 0, 2, "NSLOTS", 8 * SFX_GIB, "ulimit -m: 8G");
    finish(&self, 0);
}

static void counts_the_tasks_on_this_node(void) {
    static const char *const nodes[] = {"SLURM_NODEID=0", "SLURM_NODEID=1", "SLURM_NODEID=2",
                                        "SLURM_NODEID=3"};
    static const uint64_t tasks[] = {4, 2, 2, 1};
    machine self;
    start(&self);
    for (size_t i = 0; i < SFX_COUNT_OF(nodes); i++) {
        self.host.environment =
            VARIABLES("SLURM_MEM_PER_NODE=8G", "SLURM_STEP_TASKS_PER_NODE=4,2(x2),1", nodes[i]);
        CHECK_EQUAL(allowed(&self, 0).limit.amount, 8 * SFX_GIB / tasks[i]);
        CHECK_EQUAL(allowed(&self, 2).limit.amount, 8 * SFX_GIB / sfx_max(tasks[i], 2));
    }
    finish(&self, 0);
}

static void lets_openmp_lower_the_threads(void) {
    machine self;
    start(&self);
    self.host.environment = VARIABLES("OMP_NUM_THREADS=3,2", "SLURM_CPUS_PER_TASK=4");
    CHECK_EQUAL(allowed(&self, 2).threads.amount, 3);
    self.host.environment = VARIABLES("OMP_NUM_THREADS=8", "SLURM_CPUS_PER_TASK=4");
    CHECK_EQUAL(allowed(&self, 0).threads.amount, 4);
    self.host.environment = VARIABLES("OMP_NUM_THREADS_X=1", "OMP_THREAD_LIMIT= 5 ");
    CHECK_EQUAL(allowed(&self, 0).threads.amount, 5);
    finish(&self, 0);
}

static void ignores_malformed_variables(void) {
    static const char *const bad[] = {"OMP_NUM_THREADS=0",
                                      "OMP_NUM_THREADS=two",
                                      "NSLOTS=many",
                                      "LSB_MCPU_HOSTS=node7",
                                      "SLURM_CPUS_PER_TASK=-1",
                                      "SLURM_CPUS_PER_TASK=2.5",
                                      "SLURM_CPUS_ON_NODE=18446744073709551617",
                                      "SLURM_MEM_PER_NODE=G",
                                      "SLURM_MEM_PER_NODE=4X",
                                      "SLURM_MEM_PER_CPU=4GG",
                                      "SLURM_STEP_TASKS_PER_NODE=2(x",
                                      "SLURM_STEP_TASKS_PER_NODE=2(x0)"};
    machine self;
    start(&self);
    for (size_t i = 0; i < SFX_COUNT_OF(bad); i++) {
        self.host.environment = VARIABLES(bad[i]);
        expect_whole_machine(&self);
        CHECK_CONTAINS(self.test.last_warning, strchr(bad[i], '=') + 1);
    }
    finish(&self, SFX_COUNT_OF(bad));
}

static void leaves_margins(void) {
    machine self;
    start(&self);
    self.host.environment = VARIABLES("SLURM_MEM_PER_NODE=64");
    CHECK_EQUAL(allowed(&self, 0).budget.amount, 48 * SFX_MIB);
    CHECK_EQUAL(allowed(&self, 8).budget.amount, 0);
    self.host.environment = NULL;
    self.host.address_space = 4 * SFX_GIB;
    expect(&self, 2, 14, "ulimit -v", 4 * SFX_GIB, "ulimit -v: 4G");
    CHECK_EQUAL(allowed(&self, 0).budget.amount, 2 * SFX_GIB);
    self.host.addresses_used = 4 * SFX_GIB - 768 * SFX_MIB;
    CHECK_EQUAL(allowed(&self, 0).budget.amount, 512 * SFX_MIB);
    self.host.data_size = 128 * SFX_MIB;
    expect(&self, 0, 1, "ulimit -d", 128 * SFX_MIB, "ulimit -d: 128M");

    sfx_job job = {0};
    sfx_memory_set_limit(&job, 512 * SFX_GIB, 1);
    CHECK_EQUAL(sfx_memory_left(&job), 511 * SFX_GIB - sfx_memory_overhead(1));
    finish(&self, 0);
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(divides_the_machine_but_not_a_mask),
        TEST_CASE(takes_the_least_over_version_2_ancestors),
        TEST_CASE(shares_a_cpuset),
        TEST_CASE(reads_version_1_wherever_it_is_mounted),
        TEST_CASE(sees_a_container_from_inside),
        TEST_CASE(ignores_malformed_files),
        TEST_CASE(follows_slurm),
        TEST_CASE(a_jobs_own_memory_beats_an_inherited_one),
        TEST_CASE(a_shell_under_srun_has_the_nodes_allowance),
        TEST_CASE(follows_other_schedulers),
        TEST_CASE(counts_the_tasks_on_this_node),
        TEST_CASE(lets_openmp_lower_the_threads),
        TEST_CASE(ignores_malformed_variables),
        TEST_CASE(leaves_margins),
    };
    return RUN_CASES(cases);
}
