/* The check by induction passes the right arrays however they are cut, and no others. */
#include "build/buffer/text.h"
#include "build/rows/heads.h"
#include "build/rows/induction/partial_check.h"
#include "io/base/memory.h"
#include "tests/support/generate.h"
#include "tests/support/oracle.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <inttypes.h>
#include <stdlib.h>

static const uint64_t widths[] = {2, 5, 8};

typedef struct {
    sfx_job job;
    rng random;
    oracle truth;
    sfx_text text;
    sfx_rows all;
} subject;

static void restore(subject *self) {
    memcpy(self->all.positions, self->truth.sa, self->truth.length * sizeof(uint64_t));
    memcpy(self->all.lcps, self->truth.lcp, self->truth.length * sizeof(uint64_t));
}

/* Stores the same codes in more bits than they need. */
static void widen(subject *self, uint64_t bits) {
    sfx_text wide = self->text;
    wide.bits = bits;
    wide.head_symbols = SFX_WORD_BITS / bits;
    uint8_t *bytes = sfx_alloc(&self->job, sfx_text_size(&wide));
    REQUIRE(bytes != NULL);
    /* The least code stays 0, as a terminator is stored, and the greatest becomes all ones. */
    uint64_t most = sfx_text_code_count(&self->text) - 1;
    for (uint64_t bit = 0; bit < wide.length * bits; bit++) {
        uint64_t code = sfx_text_code(&self->text, bit / bits) * sfx_low_mask(bits) / most;
        bytes[bit / 8] |= (uint8_t)((code >> (bits - 1 - bit % bits) & 1) << (7 - bit % 8));
    }
    sfx_free(&self->job, self->text.bytes);
    wide.bytes = bytes;
    self->text = wide;
}

static void open_subject(subject *self, sample input, uint64_t bits, uint64_t seed) {
    *self = (subject){.random = {seed}, .truth = oracle_of(&input)};
    sample_free(&input);
    uint64_t length = self->truth.length;
    sfx_buffer buffer = {self->truth.text, length, true};
    REQUIRE(sfx_pack_buffer(&self->text, &(sfx_facts){0}, &self->job, &buffer, 1));
    widen(self, sfx_max(bits, self->text.bits));
    self->all = (sfx_rows){.positions = test_alloc(length, sizeof(uint64_t)),
                           .lcps = test_alloc(length, sizeof(uint64_t)),
                           .heads = test_alloc(length, sizeof(uint64_t)),
                           .preceding = test_alloc(length, sizeof(uint16_t))};
    restore(self);
}

static void close_subject(subject *self) {
    sfx_text_unload(&self->text, &self->job);
    oracle_free(&self->truth);
    free(self->all.positions);
    free(self->all.lcps);
    free(self->all.heads);
    free(self->all.preceding);
}

/* Cuts the rows into runs at random, and joins those in two levels, as frames and shards are. */
static bool passes(subject *self) {
    uint64_t length = self->truth.length;
    sfx_secrets secrets = {.base = rng_below(&self->random, SFX_PRIME)};
    sfx_partial_check whole = {0};
    sfx_partial_check shard = {0};
    for (sfx_rows rows = self->all; rows.first_rank < length; rows.first_rank += rows.count) {
        rows.count = rng_skewed(&self->random, 1, length - rows.first_rank);
        rows.positions = self->all.positions + rows.first_rank;
        rows.lcps = self->all.lcps + rows.first_rank;
        rows.position_before = rows.first_rank == 0 ? 0 : rows.positions[-1];
        if (sfx_find_heads(&self->text, &rows) != SFX_ROWS_RIGHT) {
            return false;
        }
        sfx_partial_check frame;
        sfx_partial_check_of(&frame, &rows, &secrets);
        sfx_partial_check_append(&shard, &frame);
        if (rng_one_in(&self->random, 2) || rows.first_rank + rows.count == length) {
            sfx_partial_check_append(&whole, &shard);
            shard = (sfx_partial_check){0};
        }
    }
    return sfx_partial_check_is_whole(&whole, &(sfx_facts){.suffixes = length, .verified = true});
}

/* Counts the arrays of values below `limit` that pass in place of `array`. */
static uint64_t count_passing(subject *self, uint64_t *array, uint64_t limit) {
    uint64_t length = self->truth.length;
    uint64_t passing = 0;
    memset(array, 0, length * sizeof *array);
    for (uint64_t digit = 0; digit < length;) {
        passing += passes(self);
        for (digit = 0; digit < length && ++array[digit] == limit; digit++) {
            array[digit] = 0;
        }
    }
    restore(self);
    return passing;
}

static void of_all_arrays_only_the_right_one_passes(void) {
    static const char *const texts[] = {"AAAA", "ACAC", "TGCA", "AANA", "CNCA", "ANANA"};
    for (size_t i = 0; i < SFX_COUNT_OF(texts) * SFX_COUNT_OF(widths); i++) {
        const char *text = texts[i / SFX_COUNT_OF(widths)];
        uint64_t bits = widths[i % SFX_COUNT_OF(widths)];
        test_context("%s in %" PRIu64 " bits", text, bits);
        sample input = {.alphabet = SFX_ALPHABET_DNA};
        sample_add_string(&input, text);
        subject self;
        open_subject(&self, input, bits, i);
        CHECK(passes(&self));
        CHECK_EQUAL(count_passing(&self, self.all.positions, self.truth.length), 1);
        CHECK_EQUAL(count_passing(&self, self.all.lcps, 5), 1);
        close_subject(&self);
    }
}

static void spoil(subject *self, uint64_t how) {
    uint64_t length = self->truth.length;
    uint64_t *sa = self->all.positions;
    uint64_t rank = rng_skewed(&self->random, 1, length - 1);
    uint64_t other = how == 0 ? rank - 1 : rng_below(&self->random, rank);
    if (how <= 1) {
        sa[rank] = sa[other];
        sa[other] = self->truth.sa[rank];
    } else if (how == 2) {
        sa[rank] = sa[other];
    } else if (how == 3) {
        sa[other] = length + rng_below(&self->random, 2);
    } else if (how == 4) {
        self->all.lcps[other] ^= UINT64_C(1) << rng_below(&self->random, SFX_LCP_BITS);
    } else {
        for (uint64_t row = 0; row < length; row++) {
            self->all.lcps[row]++;
        }
    }
}

static void faults_in_larger_arrays_are_caught(void) {
    static const sfx_alphabet alphabets[] = {SFX_ALPHABET_DNA, SFX_ALPHABET_PROTEIN,
                                             SFX_ALPHABET_LETTERS};
    for (uint64_t seed = 0; seed < UINT64_C(9) * SAMPLE_KINDS; seed += is_sanitized() ? 4 : 1) {
        size_t width = seed / SAMPLE_KINDS % SFX_COUNT_OF(widths);
        sample input =
            sample_generate((sample_kind)(seed % SAMPLE_KINDS), alphabets[width], 3000, seed);
        subject self;
        open_subject(&self, input, widths[width], seed);
        for (uint64_t fault = 0; fault < 30; fault++) {
            test_context("seed %" PRIu64 ", fault %" PRIu64, seed, fault);
            CHECK(passes(&self));
            spoil(&self, fault % 6);
            CHECK(!passes(&self));
            restore(&self);
        }
        close_subject(&self);
    }
}

/* No small text has such LCP values, so the rows are made up, and compared with the definition. */
static void long_lcps_are_implied_rightly(void) {
    enum { ROWS = 100 };
    for (uint64_t seed = 0; seed < (is_sanitized() ? 100 : 300); seed++) {
        test_context("seed %" PRIu64, seed);
        rng random = {seed};
        uint64_t codes = UINT64_C(1) << widths[seed % SFX_COUNT_OF(widths)];
        uint64_t floor = (UINT64_C(1) << rng_between(&random, 29, 33)) - rng_below(&random, 16);
        uint64_t positions[ROWS];
        uint64_t lcps[ROWS];
        uint16_t preceding[ROWS];
        uint64_t powers[ROWS + 1] = {1};
        for (uint64_t row = 0; row < ROWS; row++) {
            positions[row] = rng_between(&random, 1, UINT64_C(1) << 39);
            lcps[row] = floor + rng_below(&random, 8);
            preceding[row] = (uint16_t)rng_skewed(&random, 0, codes);
            powers[row + 1] = sfx_mod_mul(powers[row], sfx_mod(sfx_mix(seed + 1)));
        }
        sfx_implied implied[SFX_MOST_CODES];
        sfx_find_implied(&(sfx_stretch){ROWS, positions, lcps, preceding, powers}, codes, implied);
        for (uint64_t code = 0; code < codes; code++) {
            uint64_t least = SFX_NO_LCP;
            sfx_row_prints prints = {0};
            for (uint64_t row = 0; row < ROWS; row++) {
                least = sfx_min(least, lcps[row]);
                if (preceding[row] == code) {
                    uint64_t power = powers[prints.count++];
                    CHECK(prints.count > 1 || implied[code].least_before == least);
                    prints.positions += sfx_mod_mul(power, positions[row] - 1);
                    prints.lcps += prints.count > 1 ? sfx_mod_mul(power, least + 1) : 0;
                    prints = (sfx_row_prints){prints.count, 0, sfx_mod(prints.positions),
                                              sfx_mod(prints.lcps)};
                    least = SFX_NO_LCP;
                }
            }
            CHECK_EQUAL(implied[code].least_after, least);
            CHECK_EQUAL(implied[code].rows.count, prints.count);
            CHECK_EQUAL(implied[code].rows.positions, prints.positions);
            CHECK_EQUAL(implied[code].rows.lcps, prints.lcps);
        }
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(of_all_arrays_only_the_right_one_passes),
        TEST_CASE(faults_in_larger_arrays_are_caught),
        TEST_CASE(long_lcps_are_implied_rightly),
    };
    return RUN_CASES(cases);
}
