/* The limits of this process's control groups, of version 1 or 2. */
#ifndef SFX_IO_CGROUP_H
#define SFX_IO_CGROUP_H

#include "io/base/job.h"

/* Each is the least over the group and its ancestors, and UINT64_MAX if none of them has one. */
typedef struct {
    uint64_t memory;
    uint64_t quota;  /* processors' worth of time, rounded up */
    uint64_t cpuset; /* processors */
    bool is_slurms;  /* a group that Slurm made for a job limits the memory */
} sfx_cgroup;

/* `root` goes before every path: "" but in tests. A malformed limit is ignored, with a warning. */
sfx_cgroup sfx_cgroup_read(sfx_job *job, const char *root);

#endif
