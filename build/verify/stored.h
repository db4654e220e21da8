/* Reads and decodes the frames of a stored shard, without mapping it. */
#ifndef SFX_BUILD_STORED_H
#define SFX_BUILD_STORED_H

#include "io/format/frame.h"
#include "io/format/manifest.h"

typedef struct {
    sfx_job *job;
    const sfx_facts *facts;
    sfx_frame_shape shape;
    sfx_container file;
    uint64_t first_frame;
    uint64_t frames;
    uint64_t frames_size;
    uint64_t table_offset;
} sfx_stored_shard;

/* One thread's frame. */
typedef struct {
    sfx_frame_entry entry;
    sfx_rows rows;
    uint8_t *bytes;
    uint8_t *spare;
} sfx_stored_frame;

/* Close the shard even if this fails. */
SFX_MUST_USE bool sfx_stored_shard_open(sfx_stored_shard *shard, sfx_job *job,
                                        const sfx_manifest *manifest, uint64_t number);
void sfx_stored_shard_close(sfx_stored_shard *shard);

uint64_t sfx_stored_frame_memory(const sfx_facts *facts);

/* Lays a frame out in sfx_stored_frame_memory bytes. */
sfx_stored_frame sfx_stored_frame_in(const sfx_facts *facts, void *memory);

/* Reads the shard's frame `number`, checks its checksum, and fills in its positions and LCP values.
 * The caller sets `rows.position_before` for frame 0. */
SFX_MUST_USE bool sfx_stored_frame_read(const sfx_stored_shard *shard, uint64_t number,
                                        sfx_stored_frame *frame);

/* Checks, once the rows have their heads, that they encode to the very bytes that were read: that
 * covers the RMQ, the prefix table and the frame table. */
SFX_MUST_USE bool sfx_stored_frame_check(const sfx_stored_shard *shard, sfx_stored_frame *frame);

#endif
