/* The alphabets: which letters match, and their codes in the packed text. Codes follow the order
 * of the letters' bytes. */
#ifndef SFX_IO_ALPHABET_H
#define SFX_IO_ALPHABET_H

#include "io/base/bits.h"
#include "suffice/base.h"

enum { SFX_UNMATCHABLE = 256 };

typedef struct {
    sfx_alphabet alphabet;
    uint32_t bits;       /* for one code */
    uint16_t code[256];  /* by letter, or SFX_UNMATCHABLE */
    uint8_t letter[256]; /* by code, in upper case */
} sfx_coding;

/* Under `skip_masked`, lower case is unmatchable. */
void sfx_coding_init(sfx_coding *coding, sfx_alphabet alphabet, bool skip_masked);

uint32_t sfx_alphabet_bits(sfx_alphabet alphabet);

static inline uint8_t sfx_upper_case(uint8_t letter) {
    return letter >= 'a' && letter <= 'z' ? (uint8_t)(letter - 'a' + 'A') : letter;
}

/* Tells DNA from protein by the first letters of the input. Start from all zeros. */
typedef struct {
    uint64_t letters; /* other than N */
    uint64_t bases;   /* A, C, G, T, U */
    uint64_t foreign; /* outside the IUPAC nucleotide codes */
} sfx_alphabet_guess;

/* Returns true once it has seen enough. */
bool sfx_guess_add(sfx_alphabet_guess *guess, const uint8_t *letters, size_t count);
sfx_alphabet sfx_guess_result(const sfx_alphabet_guess *guess);

#endif
