/* Mispredicted branches are what makes sorting slow, so each method here has almost none. A few
 * words are placed by counting the smaller ones. An array that fits the scratch space is sorted
 * from its lowest digit up. Others are split on their highest digit. Only the bits that differ
 * between the words are looked at. */
#include "build/sort/radix.h"

#include "io/base/machine.h"

/* Measured on buckets of human and bacterial DNA. */
enum {
    MOST_TO_PLACE = 48,
    FEWEST_FOR_LOW_FIRST = 512,
    MAX_DIGIT_BITS = 10,
    SPLIT_BITS = 6,
    SPLIT_PARTS = 1 << SPLIT_BITS,
};

SFX_INLINE void place_by_counting(uint64_t *words, uint64_t count) {
    enum { LANES = 8 };
    /* Signed, because AVX2 compares no other way. */
    int64_t copy[MOST_TO_PLACE + LANES];
    for (uint64_t i = 0; i < count; i++) {
        copy[i] = (int64_t)words[i] ^ INT64_MIN;
    }
    memset(copy + count, 0, LANES * sizeof *copy);
    for (uint64_t first = 0; first < count; first += LANES) {
        int64_t smaller[LANES] = {0};
        for (uint64_t other = 0; other < count; other++) {
#pragma omp simd
            for (uint64_t lane = 0; lane < LANES; lane++) {
                smaller[lane] += copy[other] < copy[first + lane];
            }
        }
        for (uint64_t lane = 0; lane < sfx_min(LANES, count - first); lane++) {
            words[smaller[lane]] = (uint64_t)(copy[first + lane] ^ INT64_MIN);
        }
    }
}

SFX_INLINE uint64_t varying_bits(const uint64_t *words, uint64_t count) {
    uint64_t varying = 0;
    for (uint64_t i = 1; i < count; i++) {
        varying |= words[i] ^ words[0];
    }
    return varying;
}

SFX_INLINE void counts_to_starts(uint32_t *counts, uint64_t digits) {
    uint32_t start = 0;
    for (uint64_t digit = 0; digit < digits; digit++) {
        uint32_t count = counts[digit];
        counts[digit] = start;
        start += count;
    }
}

/* Each pass counts the next pass's digits as it moves the words. */
SFX_INLINE void sort_low_first(uint64_t *words, uint64_t count, uint64_t varying, uint64_t *spare) {
    uint64_t shift = sfx_trailing_zeros(varying);
    uint64_t width = sfx_bit_width(varying) - shift;
    uint64_t passes = sfx_ceil_div(width, sfx_min(MAX_DIGIT_BITS, sfx_bit_width(count) - 2));
    uint64_t bits = sfx_ceil_div(width, passes);
    uint64_t mask = sfx_low_mask(bits);
    uint32_t tables[2][1 << MAX_DIGIT_BITS];
    memset(tables[0], 0, sizeof(uint32_t) << bits);
    for (uint64_t i = 0; i < count; i++) {
        tables[0][(words[i] >> shift) & mask]++;
    }
    uint64_t *from = words;
    uint64_t *to = spare;
    for (uint64_t pass = 0; pass < passes; pass++, shift += bits) {
        uint32_t *starts = tables[pass % 2];
        uint32_t *next = tables[1 - pass % 2];
        counts_to_starts(starts, mask + 1);
        if (pass + 1 == passes) {
            for (uint64_t i = 0; i < count; i++) {
                to[starts[(from[i] >> shift) & mask]++] = from[i];
            }
        } else {
            memset(next, 0, sizeof(uint32_t) << bits);
            for (uint64_t i = 0; i < count; i++) {
                uint64_t word = from[i];
                to[starts[(word >> shift) & mask]++] = word;
                next[(word >> (shift + bits)) & mask]++;
            }
        }
        uint64_t *sorted = to;
        to = from;
        from = sorted;
    }
    if (from != words) {
        memcpy(words, from, count * sizeof *words);
    }
}

/* Every swap puts one word in its final part. The swaps of a sweep do not depend on each other, so
 * their cache misses overlap. */
SFX_INLINE void split_in_place(uint64_t *words, uint64_t shift, uint64_t *next,
                               const uint64_t *ends) {
    for (bool moved = true; moved;) {
        moved = false;
        for (uint64_t part = 0; part < SPLIT_PARTS; part++) {
            for (uint64_t i = next[part]; i < ends[part]; i++) {
                uint64_t word = words[i];
                uint64_t *home = &words[next[(word >> shift) % SPLIT_PARTS]++];
                words[i] = *home;
                *home = word;
                moved = true;
            }
        }
    }
}

/* Splits on the highest varying digit, and writes where each part ends. */
SFX_INLINE void split(uint64_t *words, uint64_t count, uint64_t varying, const sfx_scratch *scratch,
                      uint64_t *ends) {
    uint64_t shift = sfx_max(sfx_bit_width(varying), SPLIT_BITS) - SPLIT_BITS;
    uint64_t next[SPLIT_PARTS];
    memset(ends, 0, sizeof next);
    for (uint64_t i = 0; i < count; i++) {
        ends[(words[i] >> shift) % SPLIT_PARTS]++;
    }
    for (uint64_t part = 0, start = 0; part < SPLIT_PARTS; part++) {
        next[part] = start;
        start = ends[part] += start;
    }
    if (count > scratch->capacity) {
        split_in_place(words, shift, next, ends);
        return;
    }
    for (uint64_t i = 0; i < count; i++) {
        scratch->words[next[(words[i] >> shift) % SPLIT_PARTS]++] = words[i];
    }
    memcpy(words, scratch->words, count * sizeof *words);
}

/* Returns false when it has only split the words, into parts that end at `ends`. */
SFX_HOT static bool sort_or_split(uint64_t *words, uint64_t count, uint64_t low_bit,
                                  const sfx_scratch *scratch, uint64_t *ends) {
    if (count <= MOST_TO_PLACE) {
        place_by_counting(words, count);
        return true;
    }
    uint64_t varying = varying_bits(words, count) & ~sfx_low_mask(low_bit);
    if (varying == 0) {
        return true;
    }
    if (count >= FEWEST_FOR_LOW_FIRST && count <= scratch->capacity) {
        sort_low_first(words, count, varying, scratch->words);
        return true;
    }
    split(words, count, varying, scratch, ends);
    return false;
}

void sfx_sort_words(uint64_t *words, uint64_t count, uint64_t low_bit, const sfx_scratch *scratch) {
    if (count == 2) {
        uint64_t least = sfx_min(words[0], words[1]);
        words[1] = sfx_max(words[0], words[1]);
        words[0] = least;
        return;
    }
    uint64_t ends[SPLIT_PARTS];
    if (count < 2 || sort_or_split(words, count, low_bit, scratch, ends)) {
        return;
    }
    for (uint64_t part = 0, start = 0; part < SPLIT_PARTS; start = ends[part++]) {
        if (ends[part] - start > 1) {
            sfx_sort_words(words + start, ends[part] - start, low_bit, scratch);
        }
    }
}
