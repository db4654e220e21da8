/* Cuts sorted records into frames, and on all threads checks each against the text and hands it to
 * the shard writer. */
#ifndef SFX_BUILD_EMITTER_H
#define SFX_BUILD_EMITTER_H

#include "build/output/shard_writer.h"
#include "build/sample/sample.h"
#include "build/verify/checker.h"

typedef struct {
    sfx_job *job;
    const sfx_plan *plan;
    const sfx_sample *sample;
    sfx_keys keys;
    sfx_checker checker;
    sfx_shard_writer *writer;
    uint64_t *columns; /* three for each thread */
    /* Records from `next_rank` on that do not fill a frame yet. */
    uint64_t *held;
    uint64_t held_count;
    uint64_t next_rank;
    uint64_t end_rank;
    uint64_t position_before;
} sfx_emitter;

/* Without the checker and the writer. */
uint64_t sfx_emitter_memory(const sfx_plan *plan);

/* Close the emitter even if this fails. */
SFX_MUST_USE bool sfx_emitter_open(sfx_emitter *emitter, sfx_job *job, const sfx_shard_task *task,
                                   const sfx_sample *sample, const sfx_keys *keys);
void sfx_emitter_close(sfx_emitter *emitter);

/* Around each run of shards. End it even if beginning fails. */
SFX_MUST_USE bool sfx_emitter_begin(sfx_emitter *emitter, const sfx_shard_task *task);
bool sfx_emitter_end(sfx_emitter *emitter);

/* An sfx_record_sink. It passes over ranks outside the task. */
bool sfx_emit(void *emitter, uint64_t first_rank, const uint64_t *records, uint64_t count);

#endif
