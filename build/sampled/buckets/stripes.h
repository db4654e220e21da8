/* Brings suffixes into their buckets. The text is cut into a stripe for each thread, and each
 * stripe has its own part of every bucket, so threads write without locks. */
#ifndef SFX_BUILD_BUCKETS_STRIPES_H
#define SFX_BUILD_BUCKETS_STRIPES_H

#include "build/sampled/buckets/tables.h"

/* Two cache lines past a bucket's write position are prefetched. */
enum { SFX_WRITE_AHEAD = 16 };

static inline uint64_t sfx_bucket_count(const sfx_partitioner *self) {
    return UINT64_C(1) << self->keys.prefix_bits;
}

/* Fills in `starts`. */
void sfx_count_stripes(const sfx_partitioner *self);

/* Writes a stripe's suffixes in buckets [first, end), which begin at `records`. `next` has room for
 * a word a bucket. */
void sfx_scatter_stripe(const sfx_partitioner *self, uint64_t stripe, uint64_t first, uint64_t end,
                        uint64_t *records, uint64_t *next);

/* Twins leave a gap after each stripe's part. This moves a bucket's records to its end, and returns
 * how many they are. `records` begin at rank `base`. */
uint64_t sfx_close_gaps(const sfx_partitioner *self, uint64_t *records, uint64_t base,
                        uint64_t bucket);

#endif
