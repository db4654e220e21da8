/* The sink of a build's rows. Any thread fingerprints and encodes any frame into a ring of buffers.
 * Background threads, more of them with more sorting threads, write the frames and sync finished
 * shards, so no sorting thread waits for the disk while the ring has room. */
#ifndef SFX_BUILD_SHARDS_SHARD_WRITER_H
#define SFX_BUILD_SHARDS_SHARD_WRITER_H

#include "build/rows/rows.h"
#include "build/writers/format.h"

typedef struct sfx_frame_ring sfx_frame_ring;

/* Set the first two, and zero the rest. */
typedef struct {
    const sfx_output *output;
    const uint8_t *wanted; /* a flag for each shard */
    /* The run of wanted shards that is being written. */
    uint64_t first_shard;
    uint64_t end_shard;
    sfx_frame_ring *ring;
} sfx_shard_writer;

/* A run ends once its shards are synced. */
sfx_row_sink sfx_shard_sink(sfx_shard_writer *writer);

/* The frames to write at once under a budget, and what the sink then takes. */
uint64_t sfx_choose_write_batch(uint64_t memory);
sfx_sink_memory sfx_shard_sink_memory(const sfx_output *output, uint64_t write_batch);

#endif
