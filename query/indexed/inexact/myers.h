/* Myers's bit-parallel edit distance, for up to 64 letters of a pattern. A column of the table of
 * distances is kept as the rows at which it rises and falls, so a letter of the text takes a dozen
 * operations, whatever the number of edits. */
#ifndef SFX_QUERY_INEXACT_MYERS_H
#define SFX_QUERY_INEXACT_MYERS_H

#include "query/matching/letter_sets.h"

enum { SFX_MYERS_LETTERS = 64 };

/* The last letter is the top bit. The bits below the first match every code, and so cost nothing.
 */
typedef struct {
    uint64_t length;
    uint64_t masks[256]; /* for each code, the letters that match it */
} sfx_myers_pattern;

typedef struct {
    uint64_t rises;
    uint64_t falls;
    uint64_t distance; /* in its last row */
} sfx_myers_column;

/* Takes `length` letters from the offset `begin` on, forwards or backwards. */
static inline void sfx_myers_set(sfx_myers_pattern *pattern, const sfx_matcher *matcher,
                                 const sfx_text *text, uint64_t begin, uint64_t length,
                                 bool backwards) {
    pattern->length = length;
    for (uint64_t code = 0; code < sfx_text_code_count(text); code++) {
        uint64_t mask = UINT64_MAX;
        for (uint64_t i = 0; i < length; i++) {
            uint64_t offset = begin + (backwards ? length - 1 - i : i);
            mask = mask >> 1 | (uint64_t)sfx_set_holds(sfx_matcher_at(matcher, offset), code) << 63;
        }
        pattern->masks[code] = mask;
    }
}

SFX_INLINE uint64_t sfx_myers_first_row(const sfx_myers_pattern *pattern) {
    return UINT64_C(1) << (SFX_MYERS_LETTERS - sfx_max(pattern->length, 1));
}

SFX_INLINE sfx_myers_column sfx_myers_start(const sfx_myers_pattern *pattern) {
    return (sfx_myers_column){0 - sfx_myers_first_row(pattern), 0, pattern->length};
}

/* Takes the mask of the text's next code, and returns the least distance of a stretch that ends
 * with it. The stretch may start anywhere if `anchor` is 0. With the first row's bit, it starts
 * where the column did. */
SFX_INLINE uint64_t sfx_myers_step(sfx_myers_column *column, uint64_t mask, uint64_t anchor) {
    uint64_t equal = mask | column->falls;
    uint64_t same = (((equal & column->rises) + column->rises) ^ column->rises) | equal;
    uint64_t grows = column->falls | ~(same | column->rises);
    uint64_t shrinks = column->rises & same;
    column->distance += (grows >> 63) - (shrinks >> 63);
    grows = grows << 1 | anchor;
    column->rises = shrinks << 1 | ~(same | grows);
    column->falls = same & grows;
    return column->distance;
}

#endif
