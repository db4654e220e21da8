/* The check of neighbours passes a pair of suffixes just when it is in order, with its true LCP. */
#include "build/buffer/text.h"
#include "build/rows/neighbours/neighbours.h"
#include "tests/support/oracle.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <inttypes.h>

/* Longer than what vectors compare of DNA. */
enum { LENGTH = 760 };

typedef struct {
    sfx_job job;
    oracle truth;
    sfx_text text;
    sfx_neighbour_check checker;
} subject;

/* Copies of one record: changed near the end, cut short, and whole. */
static sample similar_records(rng *random, uint64_t symbols) {
    uint8_t letters[LENGTH];
    for (uint64_t i = 0; i < LENGTH; i++) {
        letters[i] = (uint8_t)('A' + rng_below(random, symbols));
    }
    sample input = {.alphabet = SFX_ALPHABET_RAW};
    sample_add(&input, letters, LENGTH);
    sample_add(&input, letters, LENGTH);
    uint8_t *changed = &input.records[1].letters[LENGTH - 40];
    *changed = (uint8_t)('A' + (*changed - 'A' + rng_between(random, 1, symbols - 1)) % symbols);
    sample_add(&input, letters, LENGTH - 20);
    sample_add(&input, letters, LENGTH);
    return input;
}

static bool passes(const subject *self, uint64_t a, uint64_t b, uint64_t lcp) {
    uint64_t head;
    sfx_rows rows = {.first_rank = 1,
                     .count = 1,
                     .positions = &b,
                     .lcps = &lcp,
                     .heads = &head,
                     .position_before = a};
    bool right = sfx_check_neighbours(&self->checker, &rows) == SFX_ROWS_RIGHT;
    CHECK_EQUAL(head, sfx_text_head(&self->text, b));
    return right;
}

/* Only the true LCP passes, in one of the two orders. The others tried include those at which the
 * suffixes next differ or end. */
static void check_pair(const subject *self, uint64_t a, uint64_t b) {
    const oracle *truth = &self->truth;
    uint64_t lcp = oracle_common_prefix(truth, a, b);
    bool less = truth->text[a + lcp] == truth->text[b + lcp]
                    ? a < b
                    : truth->text[a + lcp] < truth->text[b + lcp];
    const uint64_t claims[] = {lcp, 0, lcp / 2, lcp - 1, lcp + 1, lcp + 20, lcp + 40, UINT64_MAX};
    for (size_t i = 0; i < SFX_COUNT_OF(claims); i++) {
        CHECK_EQUAL(passes(self, a, b, claims[i]), less && claims[i] == lcp);
    }
}

static void check_all_depths(uint64_t symbols, uint64_t bits, uint64_t fingerprint_from) {
    rng random = {symbols + fingerprint_from};
    sample input = similar_records(&random, symbols);
    subject self = {.truth = oracle_of(&input)};
    sfx_buffer buffer = {self.truth.text, self.truth.length, true};
    REQUIRE(sfx_pack_buffer(&self.text, &(sfx_facts){0}, &self.job, &buffer, 1));
    CHECK_EQUAL(self.text.bits, bits);
    REQUIRE(sfx_neighbour_check_open(&self.checker, &self.job, &self.text,
                                     rng_below(&random, SFX_PRIME), fingerprint_from, 1));
    for (uint64_t start = 0; start <= LENGTH - 20; start++) {
        test_context("%" PRIu64 " bits, from %" PRIu64, bits, start);
        for (uint64_t other = 1; other < self.truth.segment_count; other++) {
            check_pair(&self, start, self.truth.segments[other].offset + start);
            check_pair(&self, self.truth.segments[other].offset + start, start);
        }
        CHECK(!passes(&self, start, start, LENGTH - start));
    }
    sfx_neighbour_check_close(&self.checker);
    sfx_text_unload(&self.text, &self.job);
    oracle_free(&self.truth);
    sample_free(&input);
}

static void passes_only_the_true_lcp_at_every_depth(void) {
    for (uint64_t fingerprint_from = 0; fingerprint_from <= 50; fingerprint_from += 50) {
        check_all_depths(4, 2, fingerprint_from);
        check_all_depths(20, 5, fingerprint_from);
        check_all_depths(150, 8, fingerprint_from);
    }
}

int main(void) {
    static const test_case cases[] = {TEST_CASE(passes_only_the_true_lcp_at_every_depth)};
    return RUN_CASES(cases);
}
