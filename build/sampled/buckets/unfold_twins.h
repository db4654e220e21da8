/* Puts the twins back among a bucket's sorted suffixes. */
#ifndef SFX_BUILD_BUCKETS_UNFOLD_TWINS_H
#define SFX_BUILD_BUCKETS_UNFOLD_TWINS_H

#include "build/sampled/buckets/ties.h"
#include "build/sampled/sample/twins.h"

/* The last `sorted` of the bucket's `count` records are finished. Afterwards all are. */
void sfx_unfold_twins(const sfx_ties *given_ties, const sfx_twins *given_twins, uint64_t *records,
                      uint64_t count, uint64_t sorted);

#endif
