/* Measures the common prefixes of many pairs of suffixes, in a text that need not fit in memory. */
#ifndef SFX_BUILD_COMPARE_H
#define SFX_BUILD_COMPARE_H

#include "build/sort/tuples/sorter.h"
#include "build/whole/path.h"

/* The suffix at `earlier` sorts before the one at block * span + offset. */
typedef struct {
    uint64_t block, earlier, offset;
} sfx_comparison;

typedef struct {
    uint64_t position, lcp;
} sfx_measured;

/* The positions in a block, given the memory to hold one. */
uint64_t sfx_comparison_span(const sfx_whole *whole, uint64_t memory);

/* Pops comparisons, sorted by their first two members, and pushes their results. */
SFX_MUST_USE bool sfx_compare_suffixes(sfx_whole *whole, uint64_t span, sfx_sorter *comparisons,
                                       sfx_sorter *results);

#endif
