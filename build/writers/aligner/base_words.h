/* Words of up to 32 bases, at two bits each. */
#ifndef SFX_BUILD_ALIGNER_BASE_WORDS_H
#define SFX_BUILD_ALIGNER_BASE_WORDS_H

#include "io/base/bits.h"

enum { SFX_BASES = 4, SFX_BASES_PER_WORD = 32 };

#define SFX_LOW_BITS_OF_BASES UINT64_C(0x5555555555555555)

/* The low bits that hold 0 to 32 bases. */
SFX_INLINE uint64_t sfx_bases_mask(uint64_t count) {
    return count == SFX_BASES_PER_WORD ? UINT64_MAX : sfx_low_mask(2 * count);
}

/* Moves 0 to 32 bases from the lowest bits to the highest. */
SFX_INLINE uint64_t sfx_raise_bases(uint64_t word, uint64_t count) {
    return count == 0 ? 0 : word << (64 - 2 * count);
}

/* Reverses the four bases in each byte. */
SFX_INLINE uint64_t sfx_reverse_within_bytes(uint64_t word) {
    word = (word >> 4 & UINT64_C(0x0f0f0f0f0f0f0f0f)) | (word & UINT64_C(0x0f0f0f0f0f0f0f0f)) << 4;
    return (word >> 2 & UINT64_C(0x3333333333333333)) | (word & UINT64_C(0x3333333333333333)) << 2;
}

/* Adds up the `count` bases of a word whose other bits are zeros. */
SFX_INLINE void sfx_count_bases(uint64_t word, uint64_t count, uint64_t counts[SFX_BASES]) {
    uint64_t low = word & SFX_LOW_BITS_OF_BASES;
    uint64_t high = word >> 1 & SFX_LOW_BITS_OF_BASES;
    uint64_t both = sfx_count_ones(low & high);
    counts[0] += count - sfx_count_ones(low | high);
    counts[1] += sfx_count_ones(low) - both;
    counts[2] += sfx_count_ones(high) - both;
    counts[3] += both;
}

#endif
