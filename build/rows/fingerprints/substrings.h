/* Karp-Rabin fingerprints. A string's is the polynomial with its codes as coefficients, first
 * symbol highest, at a random base. That of any stretch follows from those of two prefixes. */
#ifndef SFX_BUILD_FINGERPRINTS_SUBSTRINGS_H
#define SFX_BUILD_FINGERPRINTS_SUBSTRINGS_H

#include "build/rows/fingerprints/modular.h"
#include "io/text/text.h"

enum { SFX_POWER_BITS = 10, SFX_POWER_LEVELS = 5, SFX_PIECES_PER_WORD = 8 };

typedef struct {
    uint64_t piece_bits; /* a byte of DNA, else one symbol */
    uint64_t word_shift; /* a word has 2^word_shift symbols */
    uint64_t pieces[SFX_PIECES_PER_WORD][256];
    uint64_t powers[SFX_POWER_LEVELS][1 << SFX_POWER_BITS];
} sfx_hasher;

void sfx_hasher_init(sfx_hasher *hasher, uint64_t base, uint64_t symbol_bits);

/* base^exponent, for any length of text. */
uint64_t sfx_hasher_power(const sfx_hasher *hasher, uint64_t exponent);

/* Appends the symbols in the low bits of `word`: at most 2^word_shift of them. */
SFX_INLINE uint64_t sfx_hash_word(const sfx_hasher *hasher, uint64_t fingerprint, uint64_t word,
                                  uint64_t symbols) {
    uint64_t sum = 0;
    for (size_t place = 0; place < SFX_PIECES_PER_WORD; place++) {
        sum += hasher->pieces[place][word & sfx_low_mask(hasher->piece_bits)];
        word >>= hasher->piece_bits;
    }
    return sfx_mod(sfx_mod_mul(fingerprint, hasher->powers[0][symbols]) + sfx_mod(sum));
}

/* Whether two stretches of `length` symbols have one fingerprint, given the difference between the
 * fingerprints of what precedes their starts, and their ends. */
SFX_INLINE bool sfx_stretches_agree(const sfx_hasher *hasher, uint64_t starts, uint64_t ends,
                                    uint64_t length) {
    return ends == sfx_mod_mul(starts, sfx_hasher_power(hasher, length));
}

/* The fingerprints of a text's prefixes: stored for every eighth word, and extended from there. */
typedef struct {
    const sfx_text *text;
    const sfx_hasher *hasher;
    uint64_t *stored;
} sfx_prefixes;

uint64_t sfx_prefixes_memory(const sfx_text *text);

/* Fills `stored`, which has sfx_prefixes_memory bytes.  */
void sfx_prefixes_compute(const sfx_prefixes *prefixes, uint32_t threads);

/* The fingerprint of the symbols before `position`. */
uint64_t sfx_prefix_fingerprint(const sfx_prefixes *prefixes, uint64_t position);

SFX_INLINE const uint64_t *sfx_prefix_stored(const sfx_prefixes *prefixes, uint64_t position) {
    return &prefixes->stored[position >> (prefixes->hasher->word_shift + 3)];
}

#endif
