/* The radix sort of 64-bit words, which needs no particular instructions, and its parts. */
#ifndef SFX_BUILD_WORDS_RADIX_H
#define SFX_BUILD_WORDS_RADIX_H

#include "build/sort/words/words.h"

/* As sfx_sort_words. */
void sfx_radix_sort(uint64_t *words, uint64_t count, uint64_t low_bit, const sfx_scratch *scratch);

/* The same, from one array to another, for words that are in order by their bits from `run_bit` up.
 * It is quickest when few agree on those. `from` is overwritten. */
void sfx_sort_within_runs(uint64_t *from, uint64_t *to, uint64_t count, uint64_t run_bit,
                          uint64_t low_bit, sfx_vector_level vector_level);

#endif
