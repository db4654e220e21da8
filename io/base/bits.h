/* Small inline helpers for all the code: rounding, counting bits, masks and unaligned loads. */
#ifndef SFX_IO_BITS_H
#define SFX_IO_BITS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ && sizeof(size_t) == 8,
               "the index is mapped in place, which takes a little-endian 64-bit machine");

__extension__ typedef unsigned __int128 sfx_uint128;

#define SFX_KIB (UINT64_C(1) << 10)
#define SFX_MIB (UINT64_C(1) << 20)
#define SFX_GIB (UINT64_C(1) << 30)
#define SFX_COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* For helpers of hot loops: they are compiled into each variant of an SFX_HOT function. */
#define SFX_INLINE static inline __attribute__((always_inline))

SFX_INLINE uint64_t sfx_min(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

/* For loops that are to vectorise: AVX2 has no wider minimum. */
SFX_INLINE uint32_t sfx_min32(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

SFX_INLINE uint64_t sfx_max(uint64_t a, uint64_t b) {
    return a > b ? a : b;
}

/* As `condition ? a : b`, where a branch would be mispredicted. */
SFX_INLINE uint64_t sfx_choose(bool condition, uint64_t a, uint64_t b) {
    return b ^ ((a ^ b) & (0 - (uint64_t)condition));
}

SFX_INLINE uint64_t sfx_clamp(uint64_t value, uint64_t low, uint64_t high) {
    return sfx_min(sfx_max(value, low), high);
}

SFX_INLINE uint64_t sfx_ceil_div(uint64_t value, uint64_t unit) {
    return (value + unit - 1) / unit;
}

SFX_INLINE uint64_t sfx_round_up(uint64_t value, uint64_t unit) {
    return sfx_ceil_div(value, unit) * unit;
}

/* Where part `part` begins when `total` items are cut into `parts` even parts. */
SFX_INLINE uint64_t sfx_share(uint64_t total, uint64_t part, uint64_t parts) {
    return (uint64_t)((sfx_uint128)total * part / parts);
}

/* `value` must not be 0. */
SFX_INLINE uint32_t sfx_leading_zeros(uint64_t value) {
    return (uint32_t)__builtin_clzll(value);
}

/* As sfx_leading_zeros, but 51 at most. It reads a double's exponent, which compilers can do for a
 * whole vector even where no instruction counts zeros. */
SFX_INLINE uint64_t sfx_leading_zeros_to_51(uint64_t value) {
    union {
        uint64_t bits;
        double value;
    } exact = {UINT64_C(0x4330000000000001) | value >> 12}; /* 2^52, plus an odd number */
    exact.value -= 0x1p52;
    return 1023 + 51 - (exact.bits >> 52);
}

/* `value` must not be 0. */
SFX_INLINE uint32_t sfx_trailing_zeros(uint64_t value) {
    return (uint32_t)__builtin_ctzll(value);
}

SFX_INLINE uint64_t sfx_count_ones(uint64_t value) {
    return (uint64_t)__builtin_popcountll(value);
}

/* The bits needed to write `value`: 0 for 0. */
SFX_INLINE uint32_t sfx_bit_width(uint64_t value) {
    return value == 0 ? 0 : 64 - sfx_leading_zeros(value);
}

/* Both take 0 to 63 bits. */
SFX_INLINE uint64_t sfx_low_mask(uint64_t bits) {
    return (UINT64_C(1) << bits) - 1;
}

SFX_INLINE uint64_t sfx_high_mask(uint64_t bits) {
    return ~(UINT64_MAX >> bits);
}

SFX_INLINE uint64_t sfx_load64(const void *from) {
    uint64_t value;
    memcpy(&value, from, sizeof value);
    return value;
}

SFX_INLINE uint64_t sfx_load64_big_endian(const void *from) {
    return __builtin_bswap64(sfx_load64(from));
}

SFX_INLINE void sfx_store64(void *to, uint64_t value) {
    memcpy(to, &value, sizeof value);
}

/* Turns 64 bytes, each 0 or 1, into as many bits. */
SFX_INLINE uint64_t sfx_gather_flags(const uint8_t *flags) {
    uint64_t bits = 0;
    for (uint64_t i = 0; i < 64; i += 8) {
        bits |= sfx_load64(flags + i) * UINT64_C(0x0102040810204080) >> 56 << i;
    }
    return bits;
}

/* Scrambles the bits of `value`, one to one. */
SFX_INLINE uint64_t sfx_mix(uint64_t value) {
    value = (value ^ (value >> 31)) * UINT64_C(0x9E3779B97F4A7C15);
    value = (value ^ (value >> 29)) * UINT64_C(0xD6E8FEB86659FD93);
    return value ^ (value >> 32);
}

#endif
