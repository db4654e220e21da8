/* Random numbers from a counter with scrambled bits. Integers only, so all machines agree. */
#ifndef SFX_GENERATE_RANDOM_H
#define SFX_GENERATE_RANDOM_H

#include <stdint.h>

static inline uint64_t random_word(uint64_t *state) {
    uint64_t value = *state += UINT64_C(0x9E3779B97F4A7C15);
    value = (value ^ (value >> 31)) * UINT64_C(0x9E3779B97F4A7C15);
    value = (value ^ (value >> 29)) * UINT64_C(0xD6E8FEB86659FD93);
    return value ^ (value >> 32);
}

static inline uint64_t random_below(uint64_t *state, uint64_t bound) {
    return random_word(state) % bound;
}

/* Both ends are included. */
static inline uint64_t random_between(uint64_t *state, uint64_t low, uint64_t high) {
    return low + random_below(state, high - low + 1);
}

/* Likewise, but mostly near `low`: the mean is a quarter of the way up. */
static inline uint64_t random_skewed(uint64_t *state, uint64_t low, uint64_t high) {
    return random_between(state, low, random_between(state, low, high));
}

static inline char random_base(uint64_t *state) {
    return "ACGT"[random_below(state, 4)];
}

#endif
