/* Range minimum and nearest smaller value queries on the LCP array. */
#ifndef SFX_QUERY_INDEX_MINIMA_H
#define SFX_QUERY_INDEX_MINIMA_H

#include "query/indexed/index/index.h"

/* The least of LCP[begin, end), which must not be empty. Unless `rank` is NULL, it gets the first
 * rank there with that value. Constant time. */
uint64_t sfx_lcp_minimum(const sfx_index *index, uint64_t begin, uint64_t end, uint64_t *rank);

/* The first rank from `rank` on whose LCP is below `bound`, or the number of suffixes. */
uint64_t sfx_next_smaller(const sfx_index *index, uint64_t rank, uint64_t bound);

/* The last rank up to and including `rank` whose LCP is below `bound`, or 0. */
uint64_t sfx_previous_smaller(const sfx_index *index, uint64_t rank, uint64_t bound);

#endif
