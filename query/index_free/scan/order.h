/* Puts any number of hits in the order of their rows, within the budget. */
#ifndef SFX_QUERY_SCAN_ORDER_H
#define SFX_QUERY_SCAN_ORDER_H

#include "io/base/spool.h"

typedef struct {
    uint64_t place; /* its position, above a bit that is set for the reverse strand */
    uint32_t pattern;
    uint32_t mismatches;
} sfx_sighting;

typedef struct {
    sfx_job *job;
    pthread_mutex_t mutex;
    sfx_spool runs; /* each a count, and that many hits in order */
    uint64_t run_count;
    uint64_t *totals; /* for each pattern */
} sfx_hit_order;

/* Close it even if this fails. */
SFX_MUST_USE bool sfx_hit_order_open(sfx_hit_order *order, sfx_job *job, uint64_t patterns);
void sfx_hit_order_close(sfx_hit_order *order);

/* From any thread. It overwrites the hits, and `spare`, which has room for as many. */
void sfx_hit_order_add(sfx_hit_order *order, sfx_sighting *hits, sfx_sighting *spare,
                       uint64_t count);

/* False stops the merge. */
typedef bool (*sfx_sighting_sink)(void *context, const sfx_sighting *hit);

/* Gives out all the hits, merging `width` runs at a time, or for 0 as many as fit. */
void sfx_hit_order_drain(sfx_hit_order *order, uint64_t width, sfx_sighting_sink sink,
                         void *context);

#endif
