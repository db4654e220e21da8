/* One step of sorting: orders records by their keys, and reads the LCP off neighbouring ones. */
#ifndef SFX_BUILD_BUCKETS_BY_KEYS_H
#define SFX_BUILD_BUCKETS_BY_KEYS_H

#include "build/sampled/buckets/ties.h"

/* The records are at least one. Their keys are laid out as `keys` says, and begin after `depth`
 * symbols that all share. The first record is left with LCP 0, and equal whole keys as ties. */
void sfx_sort_by_keys(const sfx_ties *ties, const sfx_keys *keys, uint64_t depth, uint64_t *records,
                      uint64_t count);

#endif
