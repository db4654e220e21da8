/* Sorts any number of a scan's hits by pattern and then by position, within the memory budget. */
#ifndef SFX_QUERY_SCAN_ORDER_H
#define SFX_QUERY_SCAN_ORDER_H

#include "io/base/spool.h"

typedef struct {
    uint64_t place; /* 2 * its position, plus 1 for the reverse strand */
    uint32_t pattern;
    uint32_t mismatches;
} sfx_scan_hit;

typedef struct {
    sfx_job *job;
    pthread_mutex_t mutex;
    sfx_spool runs; /* each a count, and that many hits in order */
    uint64_t run_count;
    uint64_t *totals; /* the number of hits of each pattern */
} sfx_hit_order;

/* Close it even if this fails. */
SFX_MUST_USE bool sfx_hit_order_open(sfx_hit_order *order, sfx_job *job, uint64_t patterns);
void sfx_hit_order_close(sfx_hit_order *order);

/* Adds hits, from any thread. It overwrites them, and `spare`, which has room for as many. */
void sfx_hit_order_add(sfx_hit_order *order, sfx_scan_hit *hits, sfx_scan_hit *spare,
                       uint64_t count);

/* False stops the merge. */
typedef bool (*sfx_scan_hit_sink)(void *context, const sfx_scan_hit *hit);

/* Gives out all the hits, merging `width` runs at a time, or for 0 as many as fit. */
void sfx_hit_order_drain(sfx_hit_order *order, uint64_t width, sfx_scan_hit_sink sink,
                         void *context);

#endif
