/* Sorts one bucket: on this thread, or if it is a giant on any of its OpenMP team. */
#ifndef SFX_BUILD_BUCKETS_BUCKET_H
#define SFX_BUILD_BUCKETS_BUCKET_H

#include "build/sampled/buckets/ties.h"

/* Turns scanned records into finished ones, in order. The first one's LCP is left to the caller. */
void sfx_sort_bucket(const sfx_ties *ties, uint64_t *records, uint64_t count);

#endif
