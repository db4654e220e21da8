/* Writes a run of shards. Any thread encodes any frame into a ring of buffers, and one background
 * thread writes them out in order, so the disk works while the others sort. */
#ifndef SFX_BUILD_SHARDS_SHARD_WRITER_H
#define SFX_BUILD_SHARDS_SHARD_WRITER_H

#include "build/rows/induction/partial_check.h"
#include "build/sampled/sizes.h"
#include "build/state/staging.h"

typedef struct {
    const sfx_plan *plan;
    const sfx_staging *staging;
    sfx_secrets secrets;
    uint64_t spare_frames; /* buffers beyond the least, to ride out a pause of the disk */
    const uint8_t *wanted; /* a flag for each shard */
    /* The run of wanted shards that is being written. */
    uint64_t first_shard;
    uint64_t end_shard;
} sfx_shard_task;

/* Moves on to the next run. False after the last. */
bool sfx_next_shards(sfx_shard_task *task);

typedef struct sfx_shard_writer sfx_shard_writer;

/* Without spare frames; and for each of those. */
uint64_t sfx_shard_writer_memory(const sfx_plan *plan);
uint64_t sfx_spare_frame_memory(const sfx_plan *plan);

/* NULL on failure. */
sfx_shard_writer *sfx_shard_writer_open(sfx_job *job, const sfx_shard_task *task);

/* Takes one frame's rows. Threads must start on frames in order, since this waits for room. Once
 * the job has failed it only wakes the threads that wait, so call it then too. */
void sfx_shard_writer_put(sfx_shard_writer *writer, const sfx_rows *rows);

/* Waits until the shards are synced, and returns whether the job is well. Accepts NULL. */
bool sfx_shard_writer_close(sfx_shard_writer *writer);

#endif
