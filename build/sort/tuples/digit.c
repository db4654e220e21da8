/* Fits a digit to a range of records, and finds their places in it. A place is a share of the
 * range, in 32 bits. */
#include "build/sort/tuples/digit.h"

#include "io/base/machine.h"

sfx_digit sfx_make_digit(const sfx_bounds *bounds, uint64_t words) {
    sfx_digit digit = {.mask = UINT64_MAX};
    while (digit.word + 1 < words && bounds->lowest[digit.word] == bounds->highest[digit.word]) {
        digit.word++;
    }
    memcpy(digit.lowest, bounds->lowest, sizeof digit.lowest);
    digit.highest = bounds->highest[digit.word];
    uint64_t span = sfx_max(digit.highest - digit.lowest[digit.word], 1);
    digit.shift = sfx_leading_zeros(span);
    digit.last_offset = (uint32_t)(span << digit.shift >> 32);
    digit.scale = (uint32_t)((UINT64_C(1) << 63) / (digit.last_offset + UINT64_C(1)));
    return digit;
}

SFX_INLINE uint32_t offset_in_range(const sfx_digit *digit, uint64_t value) {
    return (uint32_t)(((value & digit->mask) - digit->lowest[digit->word]) << digit->shift >> 32);
}

SFX_INLINE uint32_t share_of_range(const sfx_digit *digit, uint32_t offset) {
    return (uint32_t)((uint64_t)sfx_min32(offset, digit->last_offset) * digit->scale >> 31);
}

SFX_INLINE uint32_t even_out(sfx_spread spread, uint32_t share) {
    uint64_t stretched = (uint64_t)share << spread.bits;
    const uint32_t *cell = spread.below + (stretched >> 32);
    return cell[0] + (uint32_t)((uint64_t)(cell[1] - cell[0]) * (uint32_t)stretched >> 32);
}

SFX_INLINE void find_shares(const sfx_digit *digit, const sfx_batch *restrict records,
                            uint32_t *restrict shares) {
    uint64_t count = records->count;
    const uint64_t *values = records->columns[digit->word];
    for (uint64_t i = 0; i < count; i++) {
        shares[i] = offset_in_range(digit, values[i]);
    }
    for (uint64_t i = 0; i < count; i++) {
        shares[i] = share_of_range(digit, shares[i]);
    }
    for (uint64_t word = digit->word + 1; digit->has_strays && word-- > 0;) {
        uint64_t lowest = digit->lowest[word];
        uint64_t highest = word == digit->word ? digit->highest : lowest;
        for (uint64_t i = 0; i < count; i++) {
            uint64_t value = records->columns[word][i];
            shares[i] = value < lowest ? 0 : (value > highest ? UINT32_MAX : shares[i]);
        }
    }
    for (uint64_t i = 0; digit->spread.below != NULL && i < count; i++) {
        shares[i] = even_out(digit->spread, shares[i]);
    }
}

SFX_HOT void sfx_find_parts(const sfx_digit *digit, const sfx_batch *records, uint16_t *parts) {
    const sfx_digit own = *digit;
    uint32_t shares[SFX_BATCH];
    find_shares(&own, records, shares);
    for (uint64_t i = 0, count = records->count; i < count; i++) {
        parts[i] = (uint16_t)((uint64_t)shares[i] * (uint32_t)own.parts >> 32);
    }
}

SFX_HOT void sfx_find_buckets(const sfx_digit *digit, const sfx_batch *records, uint16_t *buckets) {
    const sfx_digit own = *digit;
    uint32_t shares[SFX_BATCH];
    find_shares(&own, records, shares);
    for (uint64_t i = 0, count = records->count; i < count; i++) {
        uint32_t in_part = shares[i] * (uint32_t)own.parts;
        buckets[i] = (uint16_t)((in_part >> 16) * (uint32_t)own.buckets >> 16);
    }
}

uint64_t sfx_part_of_word(const sfx_digit *digit, uint64_t word) {
    uint32_t share = share_of_range(digit, offset_in_range(digit, word));
    return (digit->spread.below == NULL ? share : even_out(digit->spread, share)) * digit->parts >>
           32;
}
