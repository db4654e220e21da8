/* The difference cover whose positions have a stored rank. With r = 2^shift, it holds the first r
 * positions of every r*r, and every multiple of r. Any two positions, moved on by the same amount
 * below r*r, land in it together. */
#ifndef SFX_IO_COVER_H
#define SFX_IO_COVER_H

#include "io/base/bits.h"

SFX_INLINE bool sfx_cover_holds(uint64_t shift, uint64_t position) {
    uint64_t mask = sfx_low_mask(shift);
    return sfx_min(position & mask, (position >> shift) & mask) == 0;
}

/* How many covered positions come before `position`. */
SFX_INLINE uint64_t sfx_cover_before(uint64_t shift, uint64_t position) {
    uint64_t root = UINT64_C(1) << shift;
    uint64_t offset = position & sfx_low_mask(2 * shift);
    uint64_t in_period = offset <= root ? offset : root + ((offset - 1) >> shift);
    return (position >> (2 * shift)) * (2 * root - 1) + in_period;
}

/* An amount that moves both `a` and `b` onto covered positions. */
SFX_INLINE uint64_t sfx_cover_step(uint64_t shift, uint64_t a, uint64_t b) {
    return (((a - b) & sfx_low_mask(shift)) - a) & sfx_low_mask(2 * shift);
}

#endif
