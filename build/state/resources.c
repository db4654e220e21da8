/* Chooses threads, memory and scratch from what was asked and what the job was given. */
#include "build/state/resources.h"

#include "io/base/allowance.h"
#include "io/base/folder.h"
#include "io/base/memory.h"
#include "io/base/thread.h"
#include "suffice/build.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

/* Half of the least margin under a job's limit. */
#define LEAST_DIRTY_LIMIT (8 * SFX_MIB)

static bool choose_memory(sfx_resources *resources, sfx_job *job, const sfx_allowance *allowed) {
    bool asked = resources->memory != 0;
    if (!asked) {
        resources->memory = sfx_max(allowed->budget.amount / SFX_MIB * SFX_MIB, SFX_MIN_MEMORY);
    }
    sfx_size_text size = sfx_format_size(resources->memory);
    if (resources->memory < SFX_MIN_MEMORY) {
        return sfx_fail(job, SFX_ERROR_ARGUMENT, "a memory budget of %s is under the limit of %s",
                        size.text, sfx_format_size(SFX_MIN_MEMORY).text);
    }
    if (asked) {
        sfx_log(job, SFX_LOG_INFO, "memory: %s (as asked)", size.text);
    } else {
        sfx_log(job, SFX_LOG_INFO, "memory: %s (%s %s)", size.text,
                resources->memory > allowed->budget.amount ? "the least budget, despite"
                                                           : "leaves a margin under",
                allowed->budget.reason);
    }
    if (resources->memory > allowed->limit.amount) {
        sfx_log(job, SFX_LOG_WARNING,
                "a budget of %s is more than this process was given (%s), so it may be killed",
                size.text, allowed->limit.reason);
    }
    return true;
}

static void choose_threads(sfx_resources *resources, sfx_job *job, const sfx_bound *allowed) {
    uint64_t threads = resources->threads != 0 ? resources->threads : allowed->amount;
    const char *reason = resources->threads != 0 ? "as asked" : allowed->reason;
    resources->wanted_threads = (uint32_t)sfx_min(threads, SFX_MAX_THREADS);
    uint64_t most = sfx_min(resources->memory / SFX_MEMORY_PER_THREAD, SFX_MAX_THREADS);
    if (threads > most) {
        threads = most;
        reason = most == SFX_MAX_THREADS ? "the most there can be" : "as many as the memory allows";
    }
    resources->threads = sfx_possible_threads((uint32_t)threads);
    if (resources->threads == threads) {
        sfx_log(job, SFX_LOG_INFO, "threads: %" PRIu64 " (%s)", threads, reason);
        return;
    }
    sfx_log(job, SFX_LOG_WARNING,
            "threads: %" PRIu32 " of %" PRIu64 ", since no more can be had with stacks of %s; see "
            "OMP_STACKSIZE, and ulimit -s, -u and -v",
            resources->threads, threads, sfx_format_size(sfx_openmp_stack_size()).text);
}

const char *sfx_scratch_problem(const char *folder) {
    if (sfx_path_kind_of(folder) != SFX_PATH_FOLDER) {
        return "is not a folder";
    }
    if (access(folder, W_OK | X_OK) != 0) {
        return "cannot be written";
    }
    return sfx_folder_is_in_memory(folder) ? "is in memory, which counts against the job" : NULL;
}

static void choose_scratch(sfx_resources *resources, sfx_job *job) {
    if (resources->scratch != NULL) {
        sfx_log(job, SFX_LOG_INFO, "scratch: %s (as asked)", resources->scratch);
        return;
    }
    const char *folder = getenv("TMPDIR");
    const char *otherwise = resources->fallback != NULL ? resources->fallback : "beside the index";
    resources->scratch = resources->fallback;
    if (folder == NULL || folder[0] == '\0') {
        sfx_log(job, SFX_LOG_INFO, "scratch: %s (TMPDIR is not set)", otherwise);
        return;
    }
    const char *problem = sfx_scratch_problem(folder);
    if (problem != NULL) {
        sfx_log(job, SFX_LOG_INFO, "scratch: %s (TMPDIR %s %s)", otherwise, folder, problem);
        return;
    }
    resources->scratch = folder;
    sfx_log(job, SFX_LOG_INFO, "scratch: %s (TMPDIR)", folder);
}

void sfx_notice_scratch_in_memory(sfx_job *job, uint64_t size) {
    if (sfx_folder_is_in_memory(job->scratch_folder)) {
        sfx_log(job, size > LEAST_DIRTY_LIMIT ? SFX_LOG_WARNING : SFX_LOG_INFO,
                "the scratch folder %s is in memory, where up to %s would count against the job "
                "beside --memory; --tmp can name a folder on a disk",
                job->scratch_folder, sfx_format_size(size).text);
    }
}

/* A job's limit counts written pages until they are on the disk, so they get half of what the
 * budget leaves. Where the machine is the limit, the kernel bounds them itself. */
static uint64_t dirty_limit_for(const sfx_resources *resources, const sfx_host *host,
                                uint64_t limit) {
    if (limit >= host->memory) {
        return 0;
    }
    return sfx_max((limit - sfx_min(limit, resources->memory)) / 2, LEAST_DIRTY_LIMIT);
}

bool sfx_claim_resources(sfx_resources *resources, sfx_job *job) {
    sfx_host host = sfx_this_host();
    sfx_allowance allowed = sfx_allowance_of(job, &host, resources->sharers);
    if (!choose_memory(resources, job, &allowed)) {
        return false;
    }
    choose_threads(resources, job, &allowed.threads);
    choose_scratch(resources, job);
    job->dirty_limit = dirty_limit_for(resources, &host, allowed.limit.amount);
    sfx_memory_set_limit(job, resources->memory, resources->threads);
    return true;
}
