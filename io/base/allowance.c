/* Finds the threads and memory allowed, by lowering the machine's to each limit in turn. */
#include "io/base/allowance.h"

#include "io/base/cgroup.h"
#include "io/base/machine.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#define LEAST_MARGIN (16 * SFX_MIB)
/* The addresses of a thread's stack and of its heap in glibc, nearly all of them untouched. */
#define THREAD_ADDRESSES (72 * SFX_MIB)

/* The parts of a limit that a budget leaves free. A node has other users. A job is also charged for
 * kernel memory and for written pages that are not yet on disk. Address space also goes to threads,
 * which get half of that margin, and to libraries and mapped files. */
enum { NODE_MARGIN = 4, JOB_MARGIN = 8, ADDRESS_MARGIN = 2 };

typedef struct {
    sfx_job *job;
    const sfx_host *host;
    uint64_t sharers;
    bool is_shell;    /* under `srun --pty`, where no other task runs */
    bool is_confined; /* in memory, by a cgroup of Slurm's */
    sfx_allowance least;
} tally;

/* NULL if it is unset or empty. */
static const char *variable(const tally *self, const char *name) {
    size_t length = strlen(name);
    for (const char *const *at = self->host->environment; at != NULL && *at != NULL; at++) {
        if (strncmp(*at, name, length) == 0 && (*at)[length] == '=') {
            return (*at)[length + 1] != '\0' ? *at + length + 1 : NULL;
        }
    }
    return NULL;
}

static uint64_t ignore(const tally *self, const char *name, const char *expected) {
    sfx_log(self->job, SFX_LOG_WARNING, "%s: ignored, since '%.40s' is not %s", name,
            variable(self, name), expected);
    return 0;
}

/* Takes a number of up to 32 bits off the front of `*text`. */
static bool take_number(const char **text, uint64_t *number) {
    *text += strspn(*text, " ");
    if (!isdigit((unsigned char)**text)) {
        return false;
    }
    char *end;
    *number = strtoull(*text, &end, 10);
    *text = end + strspn(end, " ");
    return *number <= UINT32_MAX;
}

/* 0 if there is none. Of a list, which OpenMP has for nested teams, the first. */
static uint64_t count_in(const tally *self, const char *name) {
    const char *text = variable(self, name);
    uint64_t count = 0;
    if (text != NULL && (!take_number(&text, &count) || count == 0 || (*text && *text != ','))) {
        return ignore(self, name, "a number from 1 up");
    }
    return count;
}

/* Slurm's sizes are in M unless they name a unit. 0 stands for the whole node, as no value does. */
static uint64_t size_in(const tally *self, const char *name) {
    static const char units[] = "KMGT";
    const char *text = variable(self, name);
    uint64_t amount = 0;
    if (text == NULL) {
        return 0;
    }
    bool number = take_number(&text, &amount);
    const char *unit = strchr(units, text[0] == '\0' ? 'M' : toupper((unsigned char)text[0]));
    if (!number || unit == NULL || strlen(text) > 1) {
        return ignore(self, name, "a size");
    }
    uint64_t shift = 10 * (uint64_t)(unit - units + 1);
    return sfx_min(amount, UINT64_MAX >> shift) << shift;
}

/* Takes a run of nodes off the front of a list such as "2(x3),1". */
static bool take_run(const char **text, uint64_t *tasks, uint64_t *nodes) {
    *nodes = 1;
    if (!take_number(text, tasks)) {
        return false;
    }
    if (strncmp(*text, "(x", 2) == 0) {
        *text += 2;
        if (!take_number(text, nodes) || **text != ')') {
            return false;
        }
        ++*text;
    }
    return **text == '\0' || *(*text)++ == ',';
}

/* The tasks that srun started on this node, or 0. A batch script's SLURM_TASKS_PER_NODE is no
 * guide: it counts tasks that may never be started. */
static uint64_t tasks_on_node(const tally *self) {
    static const char name[] = "SLURM_STEP_TASKS_PER_NODE";
    const char *list = variable(self, name);
    const char *place = variable(self, "SLURM_NODEID");
    uint64_t node = 0;
    if (list == NULL) {
        return 0;
    }
    if (place != NULL && (!take_number(&place, &node) || *place != '\0')) {
        node = ignore(self, "SLURM_NODEID", "a number");
    }
    for (uint64_t tasks, nodes; take_run(&list, &tasks, &nodes); node -= nodes) {
        if (node < nodes) {
            return tasks;
        }
    }
    return ignore(self, name, "a list that has this node");
}

/* Only task 0 gets the terminal. Any other has inherited the variable from such a shell. */
static bool is_slurm_shell(const tally *self) {
    const char *task = variable(self, "SLURM_PROCID");
    return variable(self, "SLURM_PTY_PORT") != NULL && (task == NULL || strcmp(task, "0") == 0);
}

/* This host's slots in a list such as "node1 4 node2 2", or 0. Domains do not count. */
static uint64_t slots_on_host(const tally *self, const char *name) {
    const char *host = self->host->name;
    size_t length = strcspn(host, ".");
    for (const char *list = variable(self, name); list != NULL && *list != '\0';) {
        bool here = strcspn(list, ". ") == length && strncmp(list, host, length) == 0;
        uint64_t slots = 0;
        list += strcspn(list, " ");
        if (!take_number(&list, &slots)) {
            return ignore(self, name, "a list of hosts and slots");
        }
        if (here) {
            return slots;
        }
    }
    return 0;
}

/* Of equal bounds the later is named, so callers go from the general to the particular. */
static void lower(sfx_bound *bound, uint64_t amount, const char *source, uint64_t sharers) {
    if (amount > bound->amount) {
        return;
    }
    bound->amount = amount;
    if (sharers > 1) {
        snprintf(bound->reason, sizeof bound->reason, "%.70s, shared by %" PRIu64, source, sharers);
    } else {
        snprintf(bound->reason, sizeof bound->reason, "%s", source);
    }
}

/* For this and the next, 0 and UINT64_MAX set no limit. */
static void limit_threads(tally *self, const char *source, uint64_t count, uint64_t sharers) {
    if (count != 0 && count != UINT64_MAX) {
        lower(&self->least.threads, sfx_max(count / sharers, 1), source, sharers);
    }
}

static void limit_memory(tally *self, const char *source, uint64_t bytes, uint64_t sharers,
                         uint64_t margin_part) {
    if (bytes == 0 || bytes == UINT64_MAX) {
        return;
    }
    char reason[96];
    snprintf(reason, sizeof reason, "%s: %s", source, sfx_format_size(bytes).text);
    uint64_t share = bytes / sharers;
    uint64_t margin = sfx_min(sfx_max(share / margin_part, LEAST_MARGIN), share);
    lower(&self->least.limit, share, reason, sharers);
    lower(&self->least.budget, share - margin, reason, sharers);
}

static void limit_addresses(tally *self, const char *source, uint64_t bytes) {
    if (bytes != UINT64_MAX) {
        limit_memory(self, source, bytes, 1, ADDRESS_MARGIN);
        limit_threads(self, source, sfx_max(bytes / ADDRESS_MARGIN / 2 / THREAD_ADDRESSES, 1), 1);
    }
}

/* A mapped index may have taken the margin and more. Then a budget is two thirds of the rest. */
static void apply_address_space(tally *self) {
    uint64_t limit = self->host->address_space;
    uint64_t left = limit - sfx_min(limit, self->host->addresses_used);
    limit_addresses(self, "ulimit -v", limit);
    if (limit != UINT64_MAX && left / 3 * 4 < limit) {
        limit_addresses(self, "what is mapped, and ulimit -v", sfx_max(left / 3 * 4, 1));
    }
}

/* A mask may be this process's own or the same for all sharers, so it is not divided. The
 * processors that all of them draw on are. */
static void apply_system(tally *self) {
    const sfx_host *host = self->host;
    sfx_cgroup group = sfx_cgroup_read(self->job, host->root);
    self->is_confined = group.is_slurms;
    limit_threads(self, "the cgroup's cpuset", group.cpuset, self->sharers);
    limit_threads(self, "the machine's processors", host->processors, self->sharers);
    if (host->mask < host->processors) {
        limit_threads(self, "the affinity mask", host->mask, 1);
    }
    limit_threads(self, "the cgroup's CPU quota", group.quota, self->sharers);
    limit_memory(self, "the machine's memory", host->memory, self->sharers, NODE_MARGIN);
    limit_memory(self, "the cgroup's limit", group.memory, self->sharers, JOB_MARGIN);
    /* Linux ignores this one, but Torque and LSF set it to what they watch the job for. */
    limit_memory(self, "ulimit -m", host->resident_size, self->sharers, JOB_MARGIN);
    limit_addresses(self, "ulimit -d", host->data_size);
    apply_address_space(self);
}

static void apply_slurm(tally *self) {
    uint64_t on_node = count_in(self, "SLURM_CPUS_ON_NODE");
    uint64_t per_task = self->is_shell && on_node != 0 ? 0 : count_in(self, "SLURM_CPUS_PER_TASK");
    limit_threads(self, "SLURM_CPUS_ON_NODE", on_node, self->sharers);
    limit_threads(self, "SLURM_CPUS_PER_TASK", per_task, 1);

    uint64_t per_node = size_in(self, "SLURM_MEM_PER_NODE");
    limit_memory(self, "SLURM_MEM_PER_NODE", per_node, self->sharers, JOB_MARGIN);

    /* A job asks for memory in one way, and SLURM_MEM_PER_CPU may have come with the environment of
     * whoever submitted it. So it counts only where nothing else tells the job's limit. */
    uint64_t processors = per_task != 0 ? per_task : sfx_max(on_node, 1);
    uint64_t each = sfx_min(size_in(self, "SLURM_MEM_PER_CPU"), UINT64_MAX / processors);
    uint64_t sharers = per_task == 0 && on_node != 0 ? self->sharers : 1;
    const char *asked = variable(self, "SLURM_MEM_PER_NODE");
    char source[48];
    snprintf(source, sizeof source, "SLURM_MEM_PER_CPU x %" PRIu64, processors);
    if (self->is_confined || each == 0) {
        return;
    }
    if (per_node == 0 && (asked == NULL || strcmp(asked, "0") != 0)) {
        limit_memory(self, source, each * processors, sharers, JOB_MARGIN);
    } else if (each * processors / sharers < self->least.limit.amount) {
        sfx_log(
            self->job, SFX_LOG_WARNING,
            "SLURM_MEM_PER_CPU: taken to be inherited, since SLURM_MEM_PER_NODE is set; if this "
            "job asked by --mem-per-cpu, give --memory");
    }
}

/* Grid Engine, LSF, Torque and PBS. The first two, and PBS_NP, count the slots of all the job's
 * nodes. NCPUS is for one process. Their limits on memory come as a cgroup or a ulimit. */
static void apply_other_schedulers(tally *self) {
    uint64_t slots = count_in(self, "NSLOTS");
    uint64_t hosts = slots == 0 ? 1 : sfx_max(count_in(self, "NHOSTS"), 1);
    limit_threads(self, hosts > 1 ? "NSLOTS over NHOSTS" : "NSLOTS", sfx_ceil_div(slots, hosts),
                  self->sharers);
    limit_threads(self, "LSB_MCPU_HOSTS", slots_on_host(self, "LSB_MCPU_HOSTS"), self->sharers);
    static const char *const shared[] = {"LSB_DJOB_NUMPROC", "PBS_NP", "PBS_NUM_PPN"};
    for (size_t i = 0; i < SFX_COUNT_OF(shared); i++) {
        limit_threads(self, shared[i], count_in(self, shared[i]), self->sharers);
    }
    limit_threads(self, "NCPUS", count_in(self, "NCPUS"), 1);
}

sfx_allowance sfx_allowance_of(sfx_job *job, const sfx_host *host, uint32_t sharers) {
    sfx_bound none = {.amount = UINT64_MAX};
    tally self = {.job = job, .host = host, .least = {none, none, none}};
    self.is_shell = is_slurm_shell(&self);
    self.sharers = sfx_max(sfx_max(sharers, self.is_shell ? 1 : tasks_on_node(&self)), 1);
    apply_system(&self);
    apply_slurm(&self);
    apply_other_schedulers(&self);
    limit_threads(&self, "OMP_THREAD_LIMIT", count_in(&self, "OMP_THREAD_LIMIT"), 1);
    limit_threads(&self, "OMP_NUM_THREADS", count_in(&self, "OMP_NUM_THREADS"), 1);
    return self.least;
}

sfx_host sfx_this_host(void) {
    sfx_host host = {.root = "",
                     .environment = (const char *const *)environ,
                     .processors = sfx_machine_processors(),
                     .mask = sfx_machine_mask(),
                     .memory = sfx_machine_memory(),
                     .address_space = sfx_machine_limit(RLIMIT_AS),
                     .data_size = sfx_machine_limit(RLIMIT_DATA),
                     .resident_size = sfx_machine_limit(RLIMIT_RSS),
                     .addresses_used = sfx_machine_addresses_used()};
    gethostname(host.name, sizeof host.name - 1);
    return host;
}

static sfx_allowance quiet_allowance(void) {
    sfx_host host = sfx_this_host();
    return sfx_allowance_of(&(sfx_job){0}, &host, 1);
}

uint32_t sfx_allowed_threads(void) {
    return (uint32_t)quiet_allowance().threads.amount;
}

uint64_t sfx_allowed_memory(void) {
    return sfx_max(quiet_allowance().budget.amount, SFX_MIB);
}
