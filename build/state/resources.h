/* The threads, memory and scratch folder that a call may use. */
#ifndef SFX_BUILD_STATE_RESOURCES_H
#define SFX_BUILD_STATE_RESOURCES_H

#include "io/base/job.h"

/* A thread's buffers take up to 3 MiB, and those of all threads at most a third of the budget. */
#define SFX_MEMORY_PER_THREAD (9 * SFX_MIB)

enum { SFX_MAX_THREADS = 1024 };

typedef struct {
    uint64_t memory; /* resident, for the whole process */
    uint32_t threads;
    /* The user's folder or NULL, and then the one chosen, or NULL for beside the index. It may
     * point into the environment. */
    const char *scratch;
    const char *fallback; /* for scratch where TMPDIR will not do; NULL for beside the index */
    /* The processes of this build on this node, which divide the defaults that are the whole
     * node's. 0 is as 1. */
    uint32_t sharers;
    uint32_t wanted_threads; /* filled in: what more memory would raise `threads` to */
} sfx_resources;

/* Fills in defaults for zeros from what the process was given, logs each choice with its reason,
 * and sets the job's budget. Threads are limited to as many as the memory can keep busy. */
SFX_MUST_USE bool sfx_claim_resources(sfx_resources *resources, sfx_job *job);

/* Why a folder that the user did not name is unfit for scratch, such as "is in memory", or NULL. */
const char *sfx_scratch_problem(const char *folder);

/* Says so if the job's scratch folder, for up to `size` bytes, is in memory after all. That is a
 * warning unless a job's margin would hold them. */
void sfx_notice_scratch_in_memory(sfx_job *job, uint64_t size);

#endif
