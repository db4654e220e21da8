/* The oracle that other tests trust: its two methods against known arrays and each other. */
#include "io/base/bits.h"
#include "tests/support/generate.h"
#include "tests/support/oracle.h"
#include "tests/support/runner.h"

#include <inttypes.h>

static void knows_banana(void) {
    static const uint64_t sa[] = {6, 5, 3, 1, 0, 4, 2};
    static const uint64_t lcp[] = {0, 0, 1, 3, 0, 0, 2};
    sample input = {.alphabet = SFX_ALPHABET_LETTERS};
    sample_add_string(&input, "banana");
    oracle truth = oracle_of(&input);
    REQUIRE(truth.length == SFX_COUNT_OF(sa));
    CHECK_STRING((const char *)truth.text, "BANANA");
    CHECK_ARRAY(truth.sa, sa, truth.length);
    CHECK_ARRAY(truth.lcp, lcp, truth.length);
    oracle_free(&truth);
    sample_free(&input);
}

static void orders_terminators_by_position(void) {
    static const uint64_t sa[] = {2, 5, 7, 0, 3, 1, 4, 6};
    static const uint64_t lcp[] = {0, 0, 0, 0, 2, 0, 1, 0};
    sample input = {.alphabet = SFX_ALPHABET_DNA};
    sample_add_string(&input, "ACNNac");
    sample_add_string(&input, "");
    sample_add_string(&input, "-u");
    oracle truth = oracle_of(&input);
    REQUIRE(truth.length == SFX_COUNT_OF(sa) && truth.segment_count == 3);
    CHECK(memcmp(truth.text, "AC\0AC\0T", truth.length) == 0);
    CHECK(memcmp(&truth.segments[2], &(oracle_segment){2, 1, 2, 6}, sizeof(oracle_segment)) == 0);
    CHECK_ARRAY(truth.sa, sa, truth.length);
    CHECK_ARRAY(truth.lcp, lcp, truth.length);
    oracle_free(&truth);
    sample_free(&input);
}

static void methods_agree(void) {
    for (uint64_t seed = 0; seed < 320; seed++) {
        test_context("seed %" PRIu64, seed);
        sfx_alphabet alphabet = (sfx_alphabet)(SFX_ALPHABET_DNA + seed / SAMPLE_KINDS % 4);
        sample input =
            sample_generate((sample_kind)(seed % SAMPLE_KINDS), alphabet, 3 * seed, seed);
        input.skip_masked = seed % 3 == 0;
        oracle slow = oracle_by_brute_force(&input);
        oracle fast = oracle_by_divsufsort(&input);
        CHECK(slow.segment_count > 0);
        CHECK_ARRAY(fast.sa, slow.sa, slow.length);
        CHECK_ARRAY(fast.lcp, slow.lcp, slow.length);
        oracle_free(&slow);
        oracle_free(&fast);
        sample_free(&input);
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(knows_banana),
        TEST_CASE(orders_terminators_by_position),
        TEST_CASE(methods_agree),
    };
    return RUN_CASES(cases);
}
