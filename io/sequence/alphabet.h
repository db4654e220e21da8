/* The alphabets: which letters match, and their codes in the packed text. Codes follow the order
 * of the letters' bytes. */
#ifndef SFX_IO_ALPHABET_H
#define SFX_IO_ALPHABET_H

#include "io/base/bits.h"
#include "suffice/base.h"

enum { SFX_UNMATCHABLE = 256 };

#define SFX_BASE_LETTERS "ACGTU"
#define SFX_NUCLEOTIDE_CODES SFX_BASE_LETTERS "NRYSWKMBDHV" /* IUPAC's */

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

/* How many letters at the start are in one case. Gaps and stop signs count as lower case, which
 * does not change them. */
size_t sfx_span_of_case(const uint8_t *letters, size_t count, bool lower);

/* Whether the letter, in either case, is among these, which are in upper case. */
static inline bool sfx_is_one_of(uint8_t letter, const char *letters) {
    return letter != 0 && strchr(letters, sfx_upper_case(letter)) != NULL;
}

#endif
