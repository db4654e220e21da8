/* Sorts 64-bit words on one thread. */
#ifndef SFX_BUILD_WORDS_H
#define SFX_BUILD_WORDS_H

#include "io/base/bits.h"
#include "io/base/machine.h"

/* Working space. Longer arrays are first split in place. */
typedef struct {
    uint64_t *words;
    uint64_t capacity;
    sfx_vector_level vector_level;
} sfx_scratch;

/* Orders `words` by their bits from `low_bit` up. No two words may be equal. Those that agree on
 * these bits end in any order. */
void sfx_sort_words(uint64_t *words, uint64_t count, uint64_t low_bit, const sfx_scratch *scratch);

#endif
