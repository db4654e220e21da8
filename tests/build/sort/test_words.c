/* The word sorters against qsort. */
#include "build/sort/words/quick.h"
#include "build/sort/words/split.h"
#include "build/sort/words/tally.h"
#include "build/sort/words/words.h"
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

/* Distinct words, often with few keys. */
static uint64_t *random_words(rng *random, uint64_t count) {
    uint64_t varying = rng_next(random) >> rng_below(random, 64) << rng_below(random, 64);
    uint64_t constant = rng_next(random) & ~varying;
    uint64_t *words = test_alloc(count, sizeof *words);
    for (uint64_t i = 0; i < count; i++) {
        uint64_t word = constant | (rng_next(random) & varying);
        words[i] = (word & ~sfx_low_mask(SERIAL_BITS)) | (uint16_t)(i * 40503);
    }
    return words;
}

static uint64_t *sorted_copy(const uint64_t *words, uint64_t count) {
    uint64_t *copy = memcpy(test_alloc(count, sizeof *words), words, count * sizeof *words);
    qsort(copy, count, sizeof *copy, compare_words);
    return copy;
}

static uint64_t count_inversions(const uint64_t *words, uint64_t count, uint64_t low_bit) {
    uint64_t inversions = 0;
    for (uint64_t i = 1; i < count; i++) {
        inversions += words[i - 1] >> low_bit > words[i] >> low_bit;
    }
    return inversions;
}

/* Frees both. */
static void check_same_words(uint64_t *words, uint64_t *expected, uint64_t count) {
    qsort(words, count, sizeof *words, compare_words);
    CHECK_ARRAY(words, expected, count);
    free(words);
    free(expected);
}

static void sorts_any_size_with_any_scratch(void) {
    for (uint64_t seed = 0; seed < 3000; seed++) {
        test_context("seed %" PRIu64, seed);
        rng random = {seed};
        uint64_t count =
            seed < 600 ? seed / 2 : rng_skewed(&random, 0, seed % 16 < 2 ? 65000 : 20000);
        uint64_t low_bit = rng_below(&random, 64);
        uint64_t *words = random_words(&random, count);
        uint64_t *expected = sorted_copy(words, count);
        sfx_scratch scratch = {.capacity = seed < 600 ? count : rng_skewed(&random, 0, 40000),
                               .vector_level =
                                   seed % 2 ? sfx_machine_vector_level() : SFX_VECTOR_NONE};
        scratch.words = test_alloc(scratch.capacity, sizeof *words);
        sfx_sort_words(words, count, low_bit, &scratch);
        CHECK_EQUAL(count_inversions(words, count, low_bit), 0);
        check_same_words(words, expected, count);
        free(scratch.words);
    }
}

static void tasks_move_low_words_to_the_front(void) {
    for (uint64_t seed = 0; seed < 500; seed++) {
        test_context("seed %" PRIu64, seed);
        rng random = {seed};
        uint64_t count = rng_skewed(&random, 1, 3000);
        uint64_t piece = rng_skewed(&random, 1, count);
        uint64_t *words = random_words(&random, count);
        uint64_t *expected = sorted_copy(words, count);
        uint64_t low = rng_between(&random, 1, count);
        uint64_t moved = 0;
#pragma omp parallel num_threads(3)
#pragma omp single
        moved = sfx_move_to_front_shared(words, count, expected[low - 1], piece);
        REQUIRE(moved == low);
        qsort(words, low, sizeof *words, compare_words);
        CHECK_ARRAY(words, expected, low);
        check_same_words(words, expected, count);
    }
}

/* A third of the words share three keys, among them the least and the greatest. */
static void tally_sorts_or_changes_nothing(void) {
    uint64_t sorted = 0;
    for (uint64_t seed = 0; seed < 300; seed++) {
        test_context("seed %" PRIu64, seed);
        rng random = {seed};
        uint64_t count = rng_skewed(&random, 128, 50000);
        uint64_t keys = rng_skewed(&random, 1, 100000);
        uint64_t low_bit = rng_between(&random, SERIAL_BITS, 56);
        uint64_t *words = test_alloc(count, sizeof *words);
        for (uint64_t i = 0; i < count; i++) {
            uint64_t key = rng_below(&random, rng_below(&random, 3) == 0 ? 3 : keys);
            words[i] = (key == 1 ? UINT64_MAX : sfx_mix(key)) << low_bit | i;
        }
        uint64_t *before = memcpy(test_alloc(count, sizeof *words), words, count * sizeof *words);
        sfx_scratch scratch = {.capacity = rng_between(&random, count, 6 * count)};
        scratch.words = test_alloc(scratch.capacity, sizeof *words);
        if (sfx_tally_sort(words, count, low_bit, &scratch)) {
            sorted++;
            qsort(before, count, sizeof *before, compare_words);
        }
        CHECK_ARRAY(words, before, count);
        free(scratch.words);
        free(before);
        free(words);
    }
    CHECK(sorted > 50 && sorted < 250);
}

static void quicksort_loses_no_word_when_it_gives_up(void) {
#if defined(__x86_64__)
    for (uint64_t seed = 0; seed < 200 && sfx_machine_vector_level() == SFX_VECTOR_AVX512; seed++) {
        test_context("seed %" PRIu64, seed);
        rng random = {seed};
        uint64_t count = rng_between(&random, 129, 3000);
        uint64_t levels = seed % 8;
        uint64_t *words = random_words(&random, count);
        uint64_t *expected = sorted_copy(words, count);
        uint64_t *spare = test_alloc(count, sizeof *words);
        bool sorted = sfx_quicksort_avx512(words, count, 0, spare, levels);
        CHECK(!sorted ||
              (count <= UINT64_C(128) << levels && count_inversions(words, count, 0) == 0));
        check_same_words(words, expected, count);
        free(spare);
    }
#endif
}

int main(void) {
    static const test_case cases[] = {TEST_CASE(sorts_any_size_with_any_scratch),
                                      TEST_CASE(tasks_move_low_words_to_the_front),
                                      TEST_CASE(tally_sorts_or_changes_nothing),
                                      TEST_CASE(quicksort_loses_no_word_when_it_gives_up)};
    return RUN_CASES(cases);
}
