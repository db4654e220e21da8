/* Finishes a group of suffixes that share the sample's depth, from the sample alone. */
#ifndef SFX_BUILD_BUCKETS_DEEP_TIES_H
#define SFX_BUILD_BUCKETS_DEEP_TIES_H

#include "build/sampled/buckets/ties.h"

/* Sorts them, and gives each but the first its LCP. The first place keeps the LCP that it has. */
void sfx_finish_deep_tie(const sfx_ties *ties, uint64_t *records, uint64_t count);

/* For the sample's own sort: only orders marks by the run keys of the positions after them. */
void sfx_sort_marks_by_runs(const sfx_ties *ties, const sfx_marks *marks, uint64_t *records,
                            uint64_t count);

#endif
