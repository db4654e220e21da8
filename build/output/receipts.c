#include "build/output/receipts.h"

#include "build/output/shard_file.h"
#include "build/resume/state.h"

bool sfx_check_receipts(sfx_job *job, const sfx_facts *facts, const sfx_staging *staging) {
    sfx_receipt all = {0};
    for (uint64_t shard = 0; shard < facts->shards && sfx_ok(job); shard++) {
        sfx_container state;
        sfx_receipt receipt = {0};
        if (sfx_container_open(&state, job, staging->state.text, sfx_shard_name(shard).text) &&
            sfx_container_check(&state) &&
            sfx_container_read(&state, SFX_TAG_RECEIPT, &receipt, sfx_receipt_size(facts))) {
            sfx_receipt_append(&all, &receipt);
        }
        sfx_container_close(&state);
    }
    if (!sfx_ok(job) || sfx_receipt_is_whole(&all, facts)) {
        return sfx_ok(job);
    }
    /* Any shard may be the wrong one, so a rerun starts afresh. */
    sfx_state_drop(staging, SFX_STATE_RECORD);
    return sfx_fail(job, SFX_ERROR_INDEX, SFX_NEW_ARRAYS_WRONG);
}
