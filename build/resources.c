#include "build/resources.h"

#include "io/base/machine.h"
#include "io/base/memory.h"
#include "suffice/build.h"

#include <inttypes.h>

enum { MAX_THREADS = 1024 };

bool sfx_claim_resources(sfx_resources *resources, sfx_job *job) {
    if (resources->memory == 0) {
        resources->memory = sfx_max(sfx_machine_memory() / 4 * 3, SFX_MIN_MEMORY);
    }
    if (resources->memory < SFX_MIN_MEMORY) {
        return sfx_fail(job, SFX_ERROR_ARGUMENT, "a memory budget of %s is under the limit of %s",
                        sfx_format_size(resources->memory).text,
                        sfx_format_size(SFX_MIN_MEMORY).text);
    }
    uint64_t wanted = resources->threads != 0 ? resources->threads : sfx_machine_threads();
    resources->threads =
        (uint32_t)sfx_min(wanted, sfx_min(resources->memory / SFX_MEMORY_PER_THREAD, MAX_THREADS));
    sfx_memory_set_limit(job, resources->memory, resources->threads);
    sfx_log(job, SFX_LOG_INFO, "threads: %" PRIu32 "%s; memory: %s", resources->threads,
            resources->threads < wanted ? " (as many as the memory allows)" : "",
            sfx_format_size(resources->memory).text);
    return true;
}
