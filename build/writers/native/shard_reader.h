/* Reads and decodes the frames of a stored shard, without mapping it. */
#ifndef SFX_BUILD_NATIVE_SHARD_READER_H
#define SFX_BUILD_NATIVE_SHARD_READER_H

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

/* Close the shard even if this fails. */
SFX_MUST_USE bool sfx_stored_shard_open(sfx_stored_shard *shard, sfx_job *job,
                                        const sfx_manifest *manifest, uint64_t number);
void sfx_stored_shard_close(sfx_stored_shard *shard);

/* The spare memory that the two calls below share. */
uint64_t sfx_stored_spare_size(const sfx_facts *facts);

/* Reads the frame that `rows` are to hold, checks its checksum, and fills in their positions and
 * LCP values. The shard's first frame keeps the `position_before` that it is given. */
SFX_MUST_USE bool sfx_stored_frame_read(const sfx_stored_shard *shard, sfx_rows *rows, void *spare);

/* Checks, once the rows have their heads, that they encode to the very bytes that were read: that
 * covers the RMQ, the prefix table and the frame table. */
SFX_MUST_USE bool sfx_stored_frame_check(const sfx_stored_shard *shard, const sfx_rows *rows,
                                         void *spare);

#endif
