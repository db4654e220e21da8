/* Rules out most places quickly, by Myers's bit-parallel edit distance. It takes the pattern's
 * first 64 letters, lets its exact parts differ too, and reads through terminators. None of that
 * can make a distance larger. */
#ifndef SFX_QUERY_INEXACT_EDIT_FILTER_H
#define SFX_QUERY_INEXACT_EDIT_FILTER_H

#include "query/matching/letter_sets.h"

typedef struct {
    uint64_t length;
    uint64_t masks[256]; /* for each code, the letters that match it; the last is the top bit */
} sfx_edit_filter;

/* A column of the table of distances, as the rows at which it rises and falls. */
typedef struct {
    uint64_t rises;
    uint64_t falls;
    uint64_t distance; /* in its last row */
} sfx_edit_column;

/* The bits below a short pattern's match every code, so they cost nothing. */
static inline void sfx_edit_filter_set(sfx_edit_filter *filter, const sfx_matcher *matcher,
                                       const sfx_text *text) {
    filter->length = sfx_min(matcher->length, 64);
    for (uint64_t code = 0; code < sfx_text_code_count(text); code++) {
        uint64_t mask = UINT64_MAX;
        for (uint64_t i = 0; i < filter->length; i++) {
            mask = mask >> 1 | (uint64_t)sfx_set_holds(sfx_matcher_at(matcher, i), code) << 63;
        }
        filter->masks[code] = mask;
    }
}

SFX_INLINE sfx_edit_column sfx_first_column(const sfx_edit_filter *filter) {
    return (sfx_edit_column){UINT64_MAX << (64 - filter->length), 0, filter->length};
}

/* Returns the least distance of a stretch that ends with this code. */
SFX_INLINE uint64_t sfx_next_column(const sfx_edit_filter *filter, sfx_edit_column *column,
                                    uint64_t code) {
    uint64_t equal = filter->masks[code] | column->falls;
    uint64_t same = (((equal & column->rises) + column->rises) ^ column->rises) | equal;
    uint64_t grows = column->falls | ~(same | column->rises);
    uint64_t shrinks = column->rises & same;
    column->distance += (grows >> 63) - (shrinks >> 63);
    column->rises = shrinks << 1 | ~(same | grows << 1);
    column->falls = same & grows << 1;
    return column->distance;
}

#endif
