/* The word sorter against qsort. */
#include "build/sort/radix.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <inttypes.h>
#include <stdlib.h>

enum { SERIAL_BITS = 16 };

static int compare_words(const void *a, const void *b) {
    uint64_t left = sfx_load64(a);
    uint64_t right = sfx_load64(b);
    return (left > right) - (left < right);
}

static void sorts_any_size_with_any_scratch(void) {
    for (uint64_t seed = 0; seed < 2000; seed++) {
        test_context("seed %" PRIu64, seed);
        rng random = {seed};
        uint64_t count = rng_skewed(&random, 0, seed % 16 == 0 ? 65000 : 20000);
        uint64_t low_bit = rng_below(&random, 64);
        uint64_t varying = rng_next(&random) >> rng_below(&random, 64) << rng_below(&random, 64);
        uint64_t constant = rng_next(&random) & ~varying;
        uint64_t *words = test_alloc(count, sizeof *words);
        uint64_t *expected = test_alloc(count, sizeof *words);
        for (uint64_t i = 0; i < count; i++) {
            uint64_t word = constant | (rng_next(&random) & varying);
            words[i] = expected[i] = (word & ~sfx_low_mask(SERIAL_BITS)) | (uint16_t)(i * 40503);
        }
        sfx_scratch scratch = {.capacity = rng_skewed(&random, 0, 40000)};
        scratch.words = test_alloc(scratch.capacity, sizeof *words);
        sfx_sort_words(words, count, low_bit, &scratch);
        uint64_t inversions = 0;
        for (uint64_t i = 1; i < count; i++) {
            inversions += words[i - 1] >> low_bit > words[i] >> low_bit;
        }
        CHECK_EQUAL(inversions, 0);
        qsort(words, count, sizeof *words, compare_words);
        qsort(expected, count, sizeof *words, compare_words);
        CHECK_ARRAY(words, expected, count);
        free(words);
        free(expected);
        free(scratch.words);
    }
}

int main(void) {
    static const test_case cases[] = {TEST_CASE(sorts_any_size_with_any_scratch)};
    return RUN_CASES(cases);
}
