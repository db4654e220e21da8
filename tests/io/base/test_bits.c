/* The count of zeros that goes by way of a double, against a loop over the bits. */
#include "io/base/bits.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <inttypes.h>

static void check_zeros(uint64_t value) {
    test_context("value %" PRIx64, value);
    uint64_t zeros = 0;
    while (zeros < 51 && value >> (63 - zeros) == 0) {
        zeros++;
    }
    CHECK_EQUAL(sfx_leading_zeros_to_51(value), zeros);
}

static void counts_zeros_at_every_width(void) {
    rng random = {1};
    for (uint64_t shift = 0; shift < 64; shift++) {
        check_zeros(UINT64_C(1) << shift);
        check_zeros(UINT64_MAX >> shift);
        check_zeros(rng_next(&random) >> shift);
    }
    check_zeros(0);
}

int main(void) {
    static const test_case cases[] = {TEST_CASE(counts_zeros_at_every_width)};
    return RUN_CASES(cases);
}
