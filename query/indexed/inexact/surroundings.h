/* A segment of the forward text with the letters around it. In a circular record, the last segment
 * runs on into the first, unless an unmatchable letter lies at either end of the record. */
#ifndef SFX_QUERY_INEXACT_SURROUNDINGS_H
#define SFX_QUERY_INEXACT_SURROUNDINGS_H

#include "query/indexed/index/index.h"

/* Positions of the text. */
typedef struct {
    uint64_t start;
    uint64_t length;
} sfx_span;

typedef struct {
    sfx_span own;
    sfx_span before; /* each is empty if no segment joins there */
    sfx_span after;
    bool endless; /* it is a whole circle, and so comes before and after itself */
} sfx_surroundings;

sfx_surroundings sfx_surroundings_of(const sfx_index *index, uint64_t segment, bool circular);

/* Decodes the codes at offsets [from, to) from the segment's start, which must all exist. */
void sfx_read_surroundings(const sfx_text *text, const sfx_surroundings *around, int64_t from,
                           int64_t to, uint8_t *codes);

#endif
