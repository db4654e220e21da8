/* Seeded random numbers, the same on every machine:  rng random = {seed}; */
#ifndef SFX_TESTS_RANDOM_H
#define SFX_TESTS_RANDOM_H

#include "io/base/bits.h"

typedef struct {
    uint64_t state;
} rng;

static inline uint64_t rng_next(rng *random) {
    random->state += UINT64_C(0x9E3779B97F4A7C15);
    return sfx_mix(random->state);
}

/* From 0 to `bound` - 1. */
static inline uint64_t rng_below(rng *random, uint64_t bound) {
    return (uint64_t)((sfx_uint128)rng_next(random) * bound >> 64);
}

/* From `low` to `high`, both included. */
static inline uint64_t rng_between(rng *random, uint64_t low, uint64_t high) {
    return low + rng_below(random, high - low + 1);
}

/* The same range, with each order of magnitude about as likely as the next. */
static inline uint64_t rng_skewed(rng *random, uint64_t low, uint64_t high) {
    uint64_t bits = rng_between(random, 0, sfx_bit_width(high - low));
    return rng_between(random, low, sfx_min(high, low + sfx_low_mask(bits)));
}

static inline bool rng_one_in(rng *random, uint64_t odds) {
    return rng_below(random, odds) == 0;
}

static inline void rng_fill(rng *random, uint8_t *bytes, uint64_t size) {
    for (uint64_t i = 0; i < size; i++) {
        bytes[i] = (uint8_t)rng_next(random);
    }
}

#endif
