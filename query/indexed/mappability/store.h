/* Puts values that come in the order of the suffixes into the order of the text.
 *
 * The store covers a range of positions, each of which has the value 0 until it is given another.
 * As many as fit have a byte in a table, which takes a small value at once. Any other value becomes
 * an entry of its bucket, which is a stretch of positions. Each thread collects a chunk of entries
 * for each bucket. Full chunks stay in memory while there is room, and then go to a scratch file.
 * A chunk names the one before it, so nothing in memory grows with their number. */
#ifndef SFX_QUERY_MAPPABILITY_STORE_H
#define SFX_QUERY_MAPPABILITY_STORE_H

#include "io/base/blocks.h"
#include "query/indexed/mappability/plan.h"

typedef struct {
    sfx_job *job;
    sfx_track_plan plan;
    uint64_t begin;
    uint64_t length;
    uint8_t *table;
    /* For each thread and bucket: a chunk, and its entries. A chunk's first word is 1 plus the
     * number of the full one before it, or 0. */
    uint64_t *open_chunks;
    uint64_t *entry_counts;
    uint64_t *kept_chunks;
    _Atomic uint64_t full_chunks;
    sfx_blocks scratch;
    pthread_mutex_t creating; /* the scratch file */
} sfx_value_store;

/* Covers as many of the positions from `begin` up to `end` as the plan allows. Close the store even
 * if this fails. */
SFX_MUST_USE bool sfx_store_open(sfx_value_store *store, sfx_job *job, const sfx_track_plan *plan,
                                 uint64_t begin, uint64_t end);
void sfx_store_close(sfx_value_store *store);

/* Gives values to positions, and ignores those that it does not cover. It overwrites both arrays.
 * Failures stick to the job. */
void sfx_store_put(sfx_value_store *store, uint32_t thread, uint64_t *positions, uint64_t *values,
                   uint64_t count);

/* All zeros is a closed one. */
typedef struct {
    uint64_t begin;
    uint64_t length;
    uint64_t *values;
    uint64_t *changes; /* a bit for each position whose value is not that of the one before */
    uint64_t *chunk;
} sfx_loaded_bucket;

/* Failures stick to the job. */
void sfx_bucket_open(sfx_loaded_bucket *bucket, sfx_job *job, const sfx_track_plan *plan);
void sfx_bucket_close(sfx_loaded_bucket *bucket, sfx_job *job);

/* Any thread may load one, once all values are put. Failures stick to the job. */
void sfx_store_load(const sfx_value_store *store, uint64_t number, sfx_loaded_bucket *bucket);

#endif
