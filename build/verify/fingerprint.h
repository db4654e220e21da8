/* Karp-Rabin fingerprints. A string's is the polynomial with its codes as coefficients, first
 * symbol highest, at a random base. That of any stretch follows from those of two prefixes. */
#ifndef SFX_BUILD_FINGERPRINT_H
#define SFX_BUILD_FINGERPRINT_H

#include "build/verify/field.h"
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

/* The fingerprints of a text's prefixes: stored for every eighth word, and extended from there. */
typedef struct {
    const sfx_text *text;
    const sfx_hasher *hasher;
    uint64_t *stored;
} sfx_prefixes;

uint64_t sfx_prefixes_memory(const sfx_text *text);

/* Fills `stored`, which has sfx_prefixes_memory bytes. `before` is the fingerprint of whatever
 * precedes the text. */
void sfx_prefixes_compute(const sfx_prefixes *prefixes, uint64_t before, uint32_t threads);

/* The fingerprint of the symbols before `position`. */
uint64_t sfx_prefix_fingerprint(const sfx_prefixes *prefixes, uint64_t position);

SFX_INLINE const uint64_t *sfx_prefix_stored(const sfx_prefixes *prefixes, uint64_t position) {
    return &prefixes->stored[position >> (prefixes->hasher->word_shift + 3)];
}

#endif
