/* The rows on disk, as four tapes.
 *
 *   rows     for each row, a byte of depth. Then what its head does not share with the one before,
 *            unless no heads are wanted. Then its origin, if the seed settled it
 *   tied     the origins of the other rows
 *   lcps     the LCP values that the seed left unknown
 *   frames   where each frame ends in those three
 *
 * An origin is a position, above the symbol before it. */
#ifndef SFX_BUILD_WHOLE_STORED_ROWS_H
#define SFX_BUILD_WHOLE_STORED_ROWS_H

#include "build/settings.h"
#include "io/text/text.h"

/* A row's depth is its LCP, or SFX_DEPTH_UNKNOWN; with SFX_DEPTH_TIED if its suffix was tied. */
enum { SFX_DEPTH_UNKNOWN = 0x7f, SFX_DEPTH_TIED = 0x80 };

typedef struct {
    uint64_t bytes;
    uint64_t tied;
    uint64_t unknown;
    /* Of the last row. */
    uint64_t head;
    uint64_t position; /* UINT64_MAX if it was tied */
} sfx_frame_end;

typedef struct {
    uint64_t preceding_bits;
    uint64_t origin_bytes;
    uint8_t head_bytes[SFX_DEPTH_UNKNOWN + 1]; /* by LCP: the low bytes that may differ */
} sfx_row_shape;

static inline sfx_row_shape sfx_row_shape_of(const sfx_settings *settings) {
    sfx_text text = sfx_text_shape(&settings->facts);
    sfx_row_shape shape = {text.bits + 1, sfx_bytes_for((text.length << (text.bits + 1)) - 1), {0}};
    for (uint64_t lcp = 0; !settings->bwt_only && lcp < text.head_symbols; lcp++) {
        shape.head_bytes[lcp] = (uint8_t)(8 - lcp * text.bits / 8);
    }
    return shape;
}

static inline uint64_t sfx_longest_stored_row(const sfx_row_shape *shape) {
    return 1 + shape->head_bytes[0] + shape->origin_bytes;
}

#endif
