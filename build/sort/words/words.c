/* Chooses among the vector quicksort, the tally and the radix sort. */
#include "build/sort/words/words.h"

#include "build/sort/words/quick.h"
#include "build/sort/words/radix.h"
#include "build/sort/words/tally.h"

/* Twice the levels of even splits are enough unless the pivots keep being bad. */
static bool try_quicksort(uint64_t *words, uint64_t count, uint64_t low_bit,
                          const sfx_scratch *scratch) {
#if defined(__x86_64__)
    return scratch->vector_level == SFX_VECTOR_AVX512 && count <= scratch->capacity &&
           sfx_quicksort_avx512(words, count, low_bit, scratch->words,
                                UINT64_C(2) * sfx_bit_width(count));
#else
    (void)words, (void)count, (void)low_bit, (void)scratch;
    return false;
#endif
}

void sfx_sort_words(uint64_t *words, uint64_t count, uint64_t low_bit, const sfx_scratch *scratch) {
    if (count == 2) {
        uint64_t least = sfx_min(words[0], words[1]);
        words[1] = sfx_max(words[0], words[1]);
        words[0] = least;
    } else if (count > 2 && !try_quicksort(words, count, low_bit, scratch) &&
               !sfx_tally_sort(words, count, low_bit, scratch)) {
        sfx_radix_sort(words, count, low_bit, scratch);
    }
}
