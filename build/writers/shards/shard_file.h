/* One shard on its way to the disk, with its state file: what the last stage needs from the shard
 * and the index does not keep. That is its receipt, and the rank of each covered position. */
#ifndef SFX_BUILD_SHARDS_SHARD_FILE_H
#define SFX_BUILD_SHARDS_SHARD_FILE_H

#include "build/rows/induction/partial_check.h"
#include "build/sampled/sizes.h"
#include "build/state/staging.h"
#include "io/base/flusher.h"
#include "io/format/container.h"

#define SFX_TAG_PARTIAL_CHECK "RCPT"

#define SFX_TAG_SHARD "SHRD"
typedef struct {
    sfx_identity identity;
    uint64_t changed; /* the file's time */
    uint64_t inverse_product;
} sfx_shard_mark;

/* For each frame a count, then that many words: an entry of the inverse above a row. */
#define SFX_TAG_COVERED "COVR"

typedef struct {
    uint8_t *bytes;
    sfx_frame_entry entry;
    sfx_partial_check check;
    uint64_t inverse_product;
    uint64_t covered[(1 << SFX_MAX_FRAME_SHIFT) / 64]; /* a bit a row */
} sfx_encoded_frame;

/* Fills all but `bytes`, which must have room for the frame. Returns the rank of a row that the
 * bytes do not give back, or SFX_ROWS_RIGHT. */
uint64_t sfx_encode_frame(sfx_encoded_frame *frame, const sfx_plan *plan,
                          const sfx_frame_shape *shape, const sfx_rows *rows,
                          const sfx_secrets *secrets);

/* Whether shards are written past the page cache. */
bool sfx_shards_bypass_cache(const sfx_facts *facts);

typedef struct {
    sfx_job *job;
    const sfx_facts *facts;
    const sfx_staging *staging;
    sfx_file_name name;
    bool finished;
    sfx_container_writer shard;
    sfx_container_writer state;
    sfx_flusher flusher;
    sfx_spool table;
    sfx_partial_check check;
    uint64_t inverse_product;
} sfx_shard_file;

/* Close the file even if this fails. Later failures stick to the job. */
SFX_MUST_USE bool sfx_shard_file_open(sfx_shard_file *file, sfx_job *job, const sfx_facts *facts,
                                      const sfx_staging *staging, uint64_t shard);
void sfx_shard_file_append(sfx_shard_file *file, const sfx_encoded_frame *const *frames,
                           uint64_t count);
bool sfx_shard_file_finish(sfx_shard_file *file);

/* Removes a shard that is not finished. */
void sfx_shard_file_close(sfx_shard_file *file);

#endif
