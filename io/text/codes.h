/* Compares two places in a packed text a vector at a time, without branches. */
#ifndef SFX_IO_CODES_H
#define SFX_IO_CODES_H

#include "io/text/text.h"

#if defined(__x86_64__)
#include <emmintrin.h>
#endif

enum { SFX_CODES_BYTES = 32 };

/* The codes from some position on, moved to the start of a byte. They run on through terminators.
 */
typedef struct {
    _Alignas(SFX_CODES_BYTES) uint64_t words[SFX_CODES_BYTES / 8];
} sfx_codes;

/* The symbols of which sfx_codes_differ can tell that they agree. */
SFX_INLINE uint64_t sfx_codes_reach(const sfx_text *text) {
    return sfx_text_symbols_in(text, UINT64_C(8) * SFX_CODES_BYTES - 1);
}

/* Codes narrower than a byte reach into one byte more. */
SFX_INLINE void sfx_prefetch_codes(const sfx_text *text, uint64_t position) {
    __builtin_prefetch(sfx_text_address(text, position));
    __builtin_prefetch(sfx_text_address(text, position) + SFX_CODES_BYTES - (text->bits == 8));
}

/* Fills SFX_CODES_BYTES, from the bit that lies `shift` bits into `bytes`. */
SFX_INLINE void sfx_shift_codes(void *to, const uint8_t *bytes, uint64_t shift) {
    typedef uint64_t vector __attribute__((vector_size(SFX_CODES_BYTES)));
    uint64_t high = UINT64_C(0x0101010101010101) * (uint8_t)(0xff << shift);
    vector first;
    vector second;
    memcpy(&first, bytes, sizeof first);
    memcpy(&second, bytes + 1, sizeof second);
    first = ((first << shift) & high) | ((second >> (8 - shift)) & ~high);
    memcpy(to, &first, sizeof first);
}

SFX_INLINE void sfx_copy_codes(sfx_codes *to, const sfx_text *text, uint64_t position) {
    sfx_shift_codes(to, sfx_text_address(text, position), position * text->bits % 8);
}

/* The first byte that differs, or else the last. */
SFX_INLINE uint64_t sfx_codes_first_byte(const sfx_codes *a, const sfx_codes *b) {
#if defined(__x86_64__)
    const __m128i *halves[] = {(const void *)a, (const void *)b};
    uint32_t equal = (uint32_t)_mm_movemask_epi8(_mm_cmpeq_epi8(halves[0][0], halves[1][0])) |
                     (uint32_t)_mm_movemask_epi8(_mm_cmpeq_epi8(halves[0][1], halves[1][1])) << 16;
    return sfx_trailing_zeros(~equal | UINT32_C(1) << 31);
#else
    uint64_t in_one = a->words[0] == b->words[0];
    uint64_t in_two = in_one & (a->words[1] == b->words[1]);
    uint64_t word = in_one + in_two + (in_two & (a->words[2] == b->words[2]));
    return 8 * word + sfx_trailing_zeros((a->words[word] ^ b->words[word]) | UINT64_C(1) << 63) / 8;
#endif
}

typedef struct {
    uint64_t shared; /* symbols, up to the reach */
    bool less;
} sfx_difference;

SFX_INLINE sfx_difference sfx_codes_differ(const sfx_text *text, const sfx_codes *a,
                                           const sfx_codes *b) {
    uint64_t byte = sfx_codes_first_byte(a, b);
    uint64_t ours = ((const uint8_t *)a)[byte];
    uint64_t theirs = ((const uint8_t *)b)[byte];
    uint64_t bit = text->bits == 8 ? 0 : sfx_leading_zeros((ours ^ theirs) | 1) - 56;
    return (sfx_difference){sfx_text_symbols_in(text, 8 * byte + bit), ours < theirs};
}

#endif
