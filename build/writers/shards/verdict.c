/* Joins the shards' parts of the check, in order. */
#include "build/writers/shards/verdict.h"

#include "build/state/saved.h"
#include "build/writers/shards/shard_file.h"

bool sfx_join_checks(sfx_output *output, bool *right) {
    const sfx_facts *facts = &output->settings->facts;
    const sfx_staging *staging = output->staging;
    sfx_job *job = staging->job;
    sfx_partial_check all = {0};
    output->product = 1;
    for (uint64_t shard = 0; shard < facts->shards && sfx_ok(job); shard++) {
        sfx_container state;
        sfx_partial_check check = {0};
        sfx_shard_mark mark;
        if (sfx_state_open_unchecked(&state, job, staging, sfx_shard_name(shard).text) &&
            sfx_container_read(&state, SFX_TAG_PARTIAL_CHECK, &check,
                               sfx_partial_check_size(facts)) &&
            sfx_container_read(&state, SFX_TAG_SHARD, &mark, sizeof mark)) {
            sfx_partial_check_append(&all, &check);
            output->product = sfx_mod_mul(output->product, mark.product);
        }
        sfx_container_close(&state);
    }
    *right = sfx_partial_check_is_whole(&all, facts);
    return sfx_ok(job);
}
