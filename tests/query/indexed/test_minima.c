/* Range minima and nearest smaller values, against plain scans. */
#include "query/indexed/index/minima.h"
#include "tests/query/indexed/fixture.h"

enum { TRIALS = 1500 };

/* Often at or beside a multiple of a power of two, where blocks, groups and frames meet. */
static uint64_t pick_rank(rng *random, uint64_t length) {
    uint64_t rank = rng_below(random, length);
    if (rng_one_in(random, 2)) {
        rank = (rank & ~sfx_low_mask(rng_below(random, 16))) + rng_below(random, 3);
        rank -= rank > 0;
    }
    return sfx_min(rank, length - 1);
}

static void check_minima(const fixture *self, rng *random) {
    const uint64_t *lcp = self->truth.lcp;
    uint64_t length = self->truth.length;
    for (uint64_t trial = 0; trial < TRIALS; trial++) {
        uint64_t a = pick_rank(random, length);
        uint64_t b = trial % 2 == 0 ? pick_rank(random, length) : rng_skewed(random, a, length - 1);
        uint64_t begin = sfx_min(a, b);
        uint64_t end = sfx_max(a, b) + 1;
        uint64_t leftmost = begin;
        for (uint64_t rank = begin; rank < end; rank++) {
            leftmost = lcp[rank] < lcp[leftmost] ? rank : leftmost;
        }
        uint64_t value;
        uint64_t rank;
        REQUIRE(sfx_range_minimum(self->index, begin, end, &value, &rank, NULL) == SFX_OK);
        REQUIRE(CHECK_EQUAL(value, lcp[leftmost]) && CHECK_EQUAL(rank, leftmost));
    }
}

static void check_smaller_values(const fixture *self, rng *random) {
    const uint64_t *lcp = self->truth.lcp;
    uint64_t length = self->truth.length;
    for (uint64_t trial = 0; trial < TRIALS; trial++) {
        uint64_t rank = pick_rank(random, length);
        uint64_t bound = rng_skewed(random, 0, lcp[rank] + 1);
        bound = trial % 2 == 0 ? bound : lcp[rank] + 1 - bound;
        uint64_t next = rank;
        while (next < length && lcp[next] >= bound) {
            next++;
        }
        uint64_t previous = rank;
        while (previous > 0 && lcp[previous] >= bound) {
            previous--;
        }
        REQUIRE(CHECK_EQUAL(sfx_next_smaller(self->index, rank, bound), next));
        REQUIRE(CHECK_EQUAL(sfx_previous_smaller(self->index, rank, bound), previous));
    }
    CHECK_EQUAL(sfx_next_smaller(self->index, length, 1), length);
}

static void minima_equal_a_scan(void) {
    check_small_indexes(check_minima);
    check_large_indexes(check_minima);
}

static void smaller_values_equal_a_scan(void) {
    check_small_indexes(check_smaller_values);
    check_large_indexes(check_smaller_values);
}

int main(void) {
    static const test_case cases[] = {TEST_CASE(minima_equal_a_scan),
                                      TEST_CASE(smaller_values_equal_a_scan)};
    return RUN_CASES(cases);
}
