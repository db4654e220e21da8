/* Quicksort of 64-bit words with AVX-512. Unlike the radix sort, its plain twin, it does not care
 * how the keys are spread. */
#ifndef SFX_BUILD_WORDS_QUICK_H
#define SFX_BUILD_WORDS_QUICK_H

#include "io/base/bits.h"

/* As sfx_sort_words, with as many spare words. False, with the words in some other order, if
 * `levels` of splitting were not enough. Only on x86-64. */
bool sfx_quicksort_avx512(uint64_t *words, uint64_t count, uint64_t low_bit, uint64_t *spare,
                          uint64_t levels);

#endif
