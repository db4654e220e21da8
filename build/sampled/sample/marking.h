/* The rule by which positions are marked for the sample.
 *
 * Each position's first few codes are hashed. Position i is marked if the least hash in
 * [i, i + window] lies at either end, where a tie goes to the left end. That marks about
 * 2 / (window + 1) of a text, and at least one position in every window + 1.
 *
 * A run, which is a stretch with a period of at most half the window, would get a mark in every
 * period. So a position is not marked if all the codes that the rule looks at lie in one run. The
 * first position whose last code lies past the run is always marked. This is the run's mark. Kempa
 * and Kociumaka's synchronizing sets leave runs out in the same way.
 *
 * Whether i is marked depends only on the codes after it. So two suffixes that share
 * sfx_marking_depth symbols either have their next mark at the same distance, at most the window,
 * or both go on into runs of one unit, and have those runs' marks next. */
#ifndef SFX_BUILD_SAMPLE_MARKING_H
#define SFX_BUILD_SAMPLE_MARKING_H

#include "io/text/text.h"

/* Positions are marked a stretch at a time, which takes the codes of SFX_MARKING_REACH positions.
 */
enum {
    SFX_MAX_WINDOW = 256,
    SFX_MARKED_AT_ONCE = 4096,
    SFX_MARKING_REACH = SFX_MARKED_AT_ONCE + SFX_MAX_WINDOW + 16,
    SFX_RUN_PERIOD_BITS = 8
};

static inline uint64_t sfx_hashed_symbols(const sfx_text *text) {
    return text->bits == 2 ? 8 : 32 / text->bits;
}

static inline uint64_t sfx_marking_depth(const sfx_text *text, uint64_t window) {
    return 2 * window + sfx_hashed_symbols(text) + 1;
}

/* The symbols from a run's mark to its end. */
static inline uint64_t sfx_run_tail(const sfx_text *text, uint64_t window) {
    return window + sfx_hashed_symbols(text) - 1;
}

/* A run is one word: its mark's position, its period, and then a bit that is set if it breaks to a
 * higher symbol than the period would give. A terminator is lower. */
SFX_INLINE uint64_t sfx_run_mark(uint64_t run) {
    return run >> (SFX_RUN_PERIOD_BITS + 1);
}

SFX_INLINE uint64_t sfx_run_period(uint64_t run) {
    return run >> 1 & sfx_low_mask(SFX_RUN_PERIOD_BITS);
}

SFX_INLINE bool sfx_run_rises(uint64_t run) {
    return (run & 1) != 0;
}

typedef struct {
    uint8_t marked[SFX_MARKED_AT_ONCE]; /* 1 or 0 */
    uint64_t run_count;
    uint64_t runs[SFX_MARKED_AT_ONCE]; /* that have their mark in the stretch */
} sfx_marked_stretch;

/* `start` is a multiple of the stretch. */
void sfx_mark_stretch(const sfx_text *text, uint64_t window, uint64_t start,
                      sfx_marked_stretch *stretch);

#endif
