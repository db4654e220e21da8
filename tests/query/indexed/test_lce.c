/* Common extensions and ranks equal brute force. */
#include "query/indexed/index/lce.h"
#include "suffice/regions.h"
#include "tests/query/indexed/fixture.h"

enum { PAIRS = 600, MOST_RANKS = 4000 };

static void check_extensions(const fixture *self, rng *random) {
    const oracle *truth = &self->truth;
    for (uint64_t i = 0; i < PAIRS; i++) {
        /* Suffixes that are close in rank share the most. */
        uint64_t rank = rng_below(random, truth->length);
        uint64_t a = truth->sa[rank];
        uint64_t b = truth->sa[rng_skewed(random, rank, truth->length - 1)];
        uint64_t expected = oracle_common_prefix(truth, a, b);
        REQUIRE(CHECK_EQUAL(sfx_index_lce(self->index, a, b), expected));
        REQUIRE(CHECK_EQUAL(sfx_index_lce(self->index, b, a), expected));
    }
}

static void check_ranks(const fixture *self, rng *random) {
    const oracle *truth = &self->truth;
    uint64_t found;
    for (uint64_t rank = 0; rank < truth->length;
         rank += rng_between(random, 1, 1 + 2 * (truth->length / MOST_RANKS))) {
        REQUIRE(sfx_get_rank(self->index, truth->sa[rank], &found, NULL) == SFX_OK);
        REQUIRE(CHECK_EQUAL(found, rank));
    }
    CHECK_EQUAL(sfx_get_rank(self->index, truth->length, &found, NULL), SFX_ERROR_ARGUMENT);
}

static void check_both(const fixture *self, rng *random) {
    check_extensions(self, random);
    check_ranks(self, random);
}

static void small_indexes(void) {
    check_small_indexes(check_both);
}

static void large_indexes(void) {
    check_large_indexes(check_both);
}

/* With these, small texts too get as far as the stored ranks. */
static void small_covers(void) {
    uint64_t seed = 0;
    for (sample_kind kind = 0; kind < SAMPLE_KINDS; kind++) {
        for (uint64_t shift = 1; shift <= 4; shift++, seed++) {
            test_context("seed %" PRIu64 ": %s, cover %" PRIu64, seed, sample_kind_name(kind),
                         shift);
            rng random = {seed};
            sfx_alphabet alphabet =
                (sfx_alphabet)rng_between(&random, SFX_ALPHABET_DNA, SFX_ALPHABET_RAW);
            sfx_tuning tuning = {
                .cover_shift = shift, .entry_bytes = 4 + seed % 2, .frame_rows = 64};
            fixture self = fixture_of(sample_generate(kind, alphabet, 3000, seed), 3, tuning);
            check_both(&self, &random);
            fixture_free(&self);
        }
    }
}

int main(void) {
    static const test_case cases[] = {TEST_CASE(small_indexes), TEST_CASE(large_indexes),
                                      TEST_CASE(small_covers)};
    return RUN_CASES(cases);
}
