/* How a track spends its memory budget. */
#ifndef SFX_QUERY_MAPPABILITY_PLAN_H
#define SFX_QUERY_MAPPABILITY_PLAN_H

#include "query/indexed/index/index.h"

/* The rest of a 64-bit entry is for a value, which is below SFX_MAX_SUFFIXES. */
enum { SFX_MAX_BUCKET_SHIFT = 24 };

/* store.h explains the words. */
typedef struct {
    uint32_t threads;
    uint32_t loaders;      /* buckets that are loaded at once, each by a thread */
    uint64_t piece_rows;   /* that a thread takes at a time */
    uint64_t bucket_shift; /* a bucket has 2^this positions, and at least 64 */
    uint64_t buckets;      /* in one pass over the arrays */
    uint64_t chunk_words;  /* a power of two */
    uint64_t kept_chunks;  /* full ones that stay in memory */
    uint64_t table_size;   /* positions that have a byte of their own */
} sfx_track_plan;

/* Zero is the default for both. Give the threads to sfx_threads_release afterwards. */
sfx_track_plan sfx_plan_track(const sfx_index *index, uint64_t memory, uint32_t threads);

#endif
