/* Compares suffixes of a query with the indexed text, in time that does not grow with the match as
 * long as the query's offset `at` never goes back. `run` is the query's matchable stretch. */
#ifndef SFX_QUERY_MEM_MATCHER_H
#define SFX_QUERY_MEM_MATCHER_H

#include "query/indexed/index/index.h"

typedef struct {
    uint64_t at;
    uint64_t position;
    uint64_t length;
} sfx_exact_match;

typedef struct {
    const sfx_index *index;
    const sfx_text *query;
    sfx_range run;
    sfx_exact_match anchor; /* of the matches seen, the one that ends last in the query */
} sfx_mem_matcher;

/* A string of the query, and the suffixes that start with it. */
typedef struct {
    uint64_t length;
    sfx_range ranks;
} sfx_longest_match;

/* How far the query from `at` on agrees with the text from `position` on. */
uint64_t sfx_matcher_extend(sfx_mem_matcher *self, uint64_t at, uint64_t position);

/* How far they agree before those places, up to `limit`. */
uint64_t sfx_matcher_extend_left(const sfx_mem_matcher *self, uint64_t at, uint64_t position,
                                 uint64_t limit);

/* The suffixes that start with the `length` symbols from `at` on, which the run must hold. */
sfx_range sfx_matcher_find(sfx_mem_matcher *self, uint64_t at, uint64_t length);

/* The longest string from `at` on that occurs. Its ranks are empty if it is below `min_length`. */
sfx_longest_match sfx_matcher_longest(sfx_mem_matcher *self, uint64_t at, uint64_t min_length);

#endif
