/* Sorts words that have few different keys, as words of a language do. Their digits are so uneven
 * that a radix sort needs three or four levels. Here a hash table tallies the keys, only the
 * different ones are sorted, and one pass then moves each word to its place. */
#ifndef SFX_BUILD_WORDS_TALLY_H
#define SFX_BUILD_WORDS_TALLY_H

#include "build/sort/words/words.h"

/* As sfx_sort_words. False, with the words unchanged, if that would not pay or does not fit. */
bool sfx_tally_sort(uint64_t *words, uint64_t count, uint64_t low_bit, const sfx_scratch *scratch);

#endif
