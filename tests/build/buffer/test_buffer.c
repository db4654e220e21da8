/* The in-memory call, against libdivsufsort and plain comparison. */
#include "suffice/sort.h"
#include "tests/support/generate.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <divsufsort.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* By Kasai's method, which also holds with terminators. */
static int32_t *lcp_of(const uint8_t *text, const int32_t *sa, int32_t length, bool terminated) {
    int32_t *ranks = test_alloc((uint64_t)length, sizeof *ranks);
    int32_t *lcp = test_alloc((uint64_t)length, sizeof *lcp);
    for (int32_t rank = 0; rank < length; rank++) {
        ranks[sa[rank]] = rank;
    }
    for (int32_t at = 0, shared = 0; at<length; at++, shared -= shared> 0) {
        int32_t other = ranks[at] == 0 ? length : sa[ranks[at] - 1];
        while (at + shared < length && other + shared < length &&
               text[at + shared] == text[other + shared] &&
               !(terminated && text[at + shared] == 0)) {
            shared++;
        }
        lcp[ranks[at]] = shared;
    }
    free(ranks);
    return lcp;
}

static void check_arrays(const uint8_t *text, uint64_t length, const int32_t *expected,
                         const sfx_sort_options *options) {
    bool terminated = (options->flags & SFX_SORT_TERMINATED) != 0;
    int32_t *lcps = lcp_of(text, expected, (int32_t)length, terminated);
    int32_t *narrow[2] = {test_alloc(length, 4), test_alloc(length, 4)};
    int64_t *wide[2] = {test_alloc(length, 8), test_alloc(length, 8)};
    CHECK_EQUAL(sfx_suffix_array(text, length, narrow[0], narrow[1], options, NULL), SFX_OK);
    CHECK_EQUAL(sfx_suffix_array64(text, length, wide[0], wide[1], options, NULL), SFX_OK);
    uint64_t wrong = 0;
    for (uint64_t i = 0; i < length; i++) {
        wrong += narrow[0][i] != expected[i] || wide[0][i] != expected[i] ||
                 narrow[1][i] != lcps[i] || wide[1][i] != lcps[i];
    }
    CHECK_EQUAL(wrong, 0);
    for (size_t i = 0; i < 2; i++) {
        free(narrow[i]);
        free(wide[i]);
    }
    free(lcps);
}

static void equals_libdivsufsort(void) {
    static const sfx_alphabet alphabets[] = {SFX_ALPHABET_DNA, SFX_ALPHABET_PROTEIN,
                                             SFX_ALPHABET_RAW};
    for (uint64_t seed = 0; seed < UINT64_C(6) * SAMPLE_KINDS; seed++) {
        test_context("seed %" PRIu64, seed);
        sample input = sample_generate((sample_kind)(seed % SAMPLE_KINDS), alphabets[seed % 3],
                                       seed % 5 == 0 ? 60000 : 900, seed);
        const sample_record *record = &input.records[0];
        int32_t *sa = test_alloc(record->length, sizeof *sa);
        sfx_sort_options options = {
            .size = sizeof options, .flags = seed % 7 == 0 ? SFX_SORT_NO_VERIFY : 0, .threads = 3};
        REQUIRE(divsufsort(record->letters, sa, (int32_t)record->length) == 0);
        check_arrays(record->letters, record->length, sa, &options);
        free(sa);
        sample_free(&input);
    }
}

/* The text ends in a 0 byte beyond its length. */
static int compare_terminated(const void *a, const void *b, void *text) {
    int32_t first = *(const int32_t *)a;
    int32_t second = *(const int32_t *)b;
    int order = strcmp((const char *)text + first, (const char *)text + second);
    return order != 0 ? order : first - second;
}

static void zeros_can_be_terminators(void) {
    enum { LONGEST = 400 };
    rng random = {1};
    for (uint64_t round = 0; round < 150; round++) {
        uint8_t text[LONGEST + 1] = {0};
        int32_t sa[LONGEST];
        uint64_t length = rng_skewed(&random, 1, LONGEST);
        uint64_t symbols = rng_skewed(&random, 1, 60);
        for (uint64_t i = 0; i < length; i++) {
            text[i] = (uint8_t)(4 * rng_below(&random, symbols));
            sa[i] = (int32_t)i;
        }
        test_context("round %" PRIu64, round);
        qsort_r(sa, length, sizeof *sa, compare_terminated, text);
        check_arrays(
            text, length, sa,
            &(sfx_sort_options){.size = sizeof(sfx_sort_options), .flags = SFX_SORT_TERMINATED});
    }
}

static int cancel(void *context, const char *phase, uint64_t done, uint64_t total) {
    (void)context;
    (void)phase;
    (void)done;
    (void)total;
    return 1;
}

static void edges_and_failures(void) {
    const uint8_t *banana = (const uint8_t *)"banana";
    int32_t sa[6] = {0};
    sfx_error error = {0};
    CHECK_EQUAL(sfx_suffix_array(NULL, 0, NULL, NULL, NULL, NULL), SFX_OK);
    CHECK_EQUAL(sfx_suffix_array(banana, 6, sa, NULL, NULL, NULL), SFX_OK);
    CHECK(memcmp(sa, (const int32_t[]){5, 3, 1, 0, 4, 2}, sizeof sa) == 0);
    CHECK_EQUAL(sfx_suffix_array(banana, 6, NULL, NULL, NULL, NULL), SFX_ERROR_ARGUMENT);
    CHECK_EQUAL(sfx_suffix_array(banana, UINT64_C(1) << 31, sa, NULL, NULL, &error),
                SFX_ERROR_ARGUMENT);
    CHECK_CONTAINS(error.message, "sfx_suffix_array64");
    sfx_sort_options options = {.size = sizeof options, .progress = cancel};
    CHECK_EQUAL(sfx_suffix_array(banana, 6, sa, NULL, &options, NULL), SFX_CANCELLED);
}

/* A periodic text needs DC3, which would go to disk in a small budget. */
static void a_small_budget_is_an_error(void) {
    enum { LENGTH = 200000 };
    uint8_t *text = test_alloc(LENGTH, 1);
    int32_t *sa = test_alloc(LENGTH, sizeof *sa);
    sfx_sort_options options = {.size = sizeof options, .memory = 1 << 20};
    sfx_status status;
    while ((status = sfx_suffix_array(text, LENGTH, sa, NULL, &options, NULL)) ==
           SFX_ERROR_MEMORY) {
        options.memory += options.memory / 2;
    }
    CHECK_EQUAL(status, SFX_OK);
    CHECK(options.memory > 1 << 22 && sa[0] == LENGTH - 1 && sa[LENGTH - 1] == 0);
    free(text);
    free(sa);
}

static void the_advised_budget_works(void) {
    enum { LENGTH = 6000000 };
    uint8_t *text = test_alloc(LENGTH, 1);
    int32_t *sa = test_alloc(LENGTH, sizeof *sa);
    rng_fill(&(rng){1}, text, LENGTH);
    sfx_sort_options options = {.size = sizeof options, .memory = 9 << 20, .threads = 1};
    sfx_error error = {0};
    CHECK_EQUAL(sfx_suffix_array(text, LENGTH, sa, NULL, &options, &error), SFX_ERROR_MEMORY);
    const char *size = strrchr(error.message, ' ');
    REQUIRE(size != NULL && size[strlen(size) - 1] == 'M');
    options.memory = strtoull(size, NULL, 10) << 20;
    CHECK_EQUAL(sfx_suffix_array(text, LENGTH, sa, NULL, &options, &error), SFX_OK);
    free(text);
    free(sa);
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(equals_libdivsufsort),       TEST_CASE(zeros_can_be_terminators),
        TEST_CASE(edges_and_failures),         TEST_CASE(the_advised_budget_works),
        TEST_CASE(a_small_budget_is_an_error),
    };
    return RUN_CASES(cases);
}
