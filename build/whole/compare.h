/* Measures the common prefixes of many pairs of suffixes, in a text that need not fit in memory. */
#ifndef SFX_BUILD_WHOLE_COMPARE_H
#define SFX_BUILD_WHOLE_COMPARE_H

#include "build/whole/path.h"

/* The text is cut into blocks of `span` positions. The suffix at `offset` in a block sorts after an
 * earlier one, and `place` is the block's number times the text's length, plus that one's position.
 */
typedef struct {
    uint64_t place, offset;
} sfx_comparison;

typedef struct {
    sfx_whole *whole;
    uint64_t span;
    sfx_sorter sorter;
} sfx_comparisons;

/* Opens the sorter, for at most `count`. Close that even if this fails. */
SFX_MUST_USE bool sfx_comparisons_open(sfx_comparisons *comparisons, sfx_whole *whole,
                                       uint64_t count, uint64_t memory);

SFX_INLINE void sfx_ask_for_lcp(const sfx_comparisons *comparisons, const sfx_feed *feed,
                                uint64_t earlier, uint64_t position) {
    uint64_t length = comparisons->whole->settings->facts.suffixes;
    SFX_PUSH(feed, (&(sfx_comparison){position / comparisons->span * length + earlier,
                                      position % comparisons->span}));
}

typedef void (*sfx_lcp_function)(void *context, const sfx_task *task, uint64_t position,
                                 uint64_t lcp);

/* Scans the sealed sorter. All pairs agree on the seed's symbols. */
SFX_MUST_USE bool sfx_compare_suffixes(sfx_comparisons *comparisons, sfx_lcp_function take,
                                       void *context);

#endif
