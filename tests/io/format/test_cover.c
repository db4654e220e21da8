/* The properties of the difference cover that ranks and common extensions rest on. */
#include "io/format/cover.h"
#include "io/format/layout.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <inttypes.h>

enum { MAX_SHIFT = 10, MAX_EXHAUSTIVE_SHIFT = 4 };

static uint64_t period_of(uint64_t shift) {
    return UINT64_C(1) << (2 * shift);
}

static void holds_the_first_positions_and_the_multiples(void) {
    for (uint64_t shift = 1; shift <= MAX_SHIFT; shift++) {
        test_context("shift %" PRIu64, shift);
        uint64_t root = UINT64_C(1) << shift;
        for (uint64_t at = 0; at < 2 * period_of(shift); at++) {
            REQUIRE(sfx_cover_holds(shift, at) == (at % period_of(shift) < root || at % root == 0));
        }
    }
}

static void counts_the_positions_before(void) {
    for (uint64_t shift = 1; shift <= MAX_SHIFT; shift++) {
        test_context("shift %" PRIu64, shift);
        uint64_t count = 0;
        for (uint64_t at = 0; at <= 2 * period_of(shift); at++) {
            REQUIRE(sfx_cover_before(shift, at) == count);
            count += sfx_cover_holds(shift, at);
        }
        CHECK_EQUAL(sfx_cover_before(shift, SFX_MAX_SUFFIXES),
                    SFX_MAX_SUFFIXES / period_of(shift) * ((UINT64_C(2) << shift) - 1));
    }
}

static bool step_lands(uint64_t shift, uint64_t a, uint64_t b) {
    uint64_t step = sfx_cover_step(shift, a, b);
    return step < period_of(shift) && sfx_cover_holds(shift, a + step) &&
           sfx_cover_holds(shift, b + step);
}

static void moves_any_two_positions_into_the_cover(void) {
    rng random = {1};
    for (uint64_t shift = 1; shift <= MAX_SHIFT; shift++) {
        test_context("shift %" PRIu64, shift);
        uint64_t period = period_of(shift);
        for (uint64_t pair = 0; shift <= MAX_EXHAUSTIVE_SHIFT && pair < period * period; pair++) {
            REQUIRE(step_lands(shift, pair / period, pair % period));
        }
        for (int trial = 0; trial < 100000; trial++) {
            uint64_t a = rng_skewed(&random, 0, SFX_MAX_SUFFIXES);
            REQUIRE(step_lands(shift, a, rng_skewed(&random, 0, SFX_MAX_SUFFIXES)));
        }
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(holds_the_first_positions_and_the_multiples),
        TEST_CASE(counts_the_positions_before),
        TEST_CASE(moves_any_two_positions_into_the_cover),
    };
    return RUN_CASES(cases);
}
