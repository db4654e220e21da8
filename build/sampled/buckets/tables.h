/* The tables and buffers with which sort_partitions.h sorts. */
#ifndef SFX_BUILD_BUCKETS_TABLES_H
#define SFX_BUILD_BUCKETS_TABLES_H

#include "build/sampled/buckets/delivery.h"
#include "build/sampled/buckets/induced.h"
#include "build/sampled/buckets/ties.h"
#include "build/sampled/sample/twins.h"
#include "build/settings.h"

typedef struct {
    sfx_job *job;
    const sfx_text *text;
    sfx_keys keys;
    const sfx_marks *only;    /* sort just these positions; NULL for all */
    const sfx_sample *sample; /* as for sfx_ties */
    const sfx_twins *twins;   /* to leave out of the sort; or NULL */
    sfx_induced *induced;     /* likewise */
    uint64_t depth;
    uint32_t threads;
    uint64_t scratch_records; /* for each thread */

    /* Entry [stripe][bucket] is the rank at which that stripe's suffixes begin in that bucket,
     * before sorting. */
    uint64_t *starts;
    uint64_t *filled; /* likewise, where they end in the partition, without their twins */
    uint64_t *scratch;
    /* Flags for each bucket. */
    uint8_t *sorted;
    uint8_t *is_induced;
    uint64_t *block; /* room for the delivery's unit, and then the records */
    uint64_t *records;
    uint64_t capacity;

    uint64_t induced_count; /* of the suffixes so far */
    sfx_delivery delivery;
    uint64_t next_to_join;  /* a bucket */
    uint64_t last_position; /* that was joined, or SFX_NO_POSITION */
} sfx_partitioner;

#define SFX_NO_POSITION UINT64_MAX

/* One that is to sort `count` of the text's suffixes. Set `depth`, and what else applies, next. */
sfx_partitioner sfx_partitioner_for(sfx_job *job, const sfx_settings *settings,
                                    const sfx_text *text, uint64_t count, bool flags_twins);

/* What sfx_partitioner_open takes. */
uint64_t sfx_partitioner_memory(const sfx_partitioner *self);

/* Counts the buckets. Close the partitioner even if this fails. */
SFX_MUST_USE bool sfx_partitioner_open(sfx_partitioner *self);
void sfx_partitioner_close(sfx_partitioner *self);

uint64_t sfx_partitioner_largest_bucket(const sfx_partitioner *self);

/* Makes room for partitions of `capacity` records, to be handed on in pieces of `unit`. */
SFX_MUST_USE bool sfx_partitioner_reserve(sfx_partitioner *self, uint64_t capacity, uint64_t unit);
void sfx_partitioner_release(sfx_partitioner *self);

/* A thread's state, with its own scratch. */
sfx_ties sfx_partitioner_ties(const sfx_partitioner *self, uint64_t thread);

#endif
