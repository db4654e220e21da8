/* Groups that are too large for a batch. Their keys go into the records, and are sorted there. */
#ifndef SFX_BUILD_BUCKETS_LARGE_TIES_H
#define SFX_BUILD_BUCKETS_LARGE_TIES_H

#include "build/sampled/buckets/ties.h"

/* Takes one group through one round. True if that finishes it; else it leaves smaller or deeper
 * groups, and only LCP values below SFX_TIED. */
bool sfx_break_large_tie(const sfx_ties *ties, uint64_t *records, uint64_t count);

#endif
