/* What this process may use: the least that the machine, its control groups, its resource limits,
 * the batch scheduler and OpenMP's variables allow. */
#ifndef SFX_IO_ALLOWANCE_H
#define SFX_IO_ALLOWANCE_H

#include "io/base/job.h"

/* Where the limits come from. Tests make one up. */
typedef struct {
    const char *root;               /* goes before the paths in /proc and /sys */
    const char *const *environment; /* NAME=VALUE, up to a NULL */
    uint64_t processors;            /* of the node */
    uint64_t mask;                  /* processors in the affinity mask */
    uint64_t memory;                /* of the node */
    uint64_t address_space;         /* ulimit -v; UINT64_MAX for none */
    uint64_t data_size;             /* ulimit -d, likewise */
    uint64_t resident_size;         /* ulimit -m, likewise */
    uint64_t addresses_used;        /* by this process already */
    char name[72];
} sfx_host;

sfx_host sfx_this_host(void);

typedef struct {
    uint64_t amount;
    char reason[104]; /* for the log: "SLURM_MEM_PER_NODE: 4G, shared by 2" */
} sfx_bound;

typedef struct {
    sfx_bound threads;
    sfx_bound limit;  /* the memory at which the process is killed, slowed or refused */
    sfx_bound budget; /* a resident size that is safely below every such limit */
} sfx_allowance;

/* What belongs to the whole node is divided among `sharers` processes, or among the tasks that srun
 * started here if those are more. A malformed value is ignored, with a warning. */
sfx_allowance sfx_allowance_of(sfx_job *job, const sfx_host *host, uint32_t sharers);

#endif
