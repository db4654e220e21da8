/* Regions are parsed as samtools parses them, and hold the letters of the input. */
#include "query/indexed/regions/coordinates.h"
#include "tests/query/indexed/fixture.h"

#include <stdio.h>

enum { REGIONS = 300 };

static sfx_region any_region(const sample *input, rng *random) {
    sfx_region region = {.size = sizeof region, .record = rng_below(random, input->count)};
    uint64_t length = input->records[region.record].length;
    region.start = rng_one_in(random, 8) ? 0 : rng_between(random, 0, length);
    region.end = rng_one_in(random, 4) ? length : rng_skewed(random, region.start, length);
    return region;
}

static const uint8_t *letters_of(const sample *input, const sfx_region *region) {
    return input->records[region->record].letters + region->start;
}

static uint8_t restored(const sample *input, uint8_t letter) {
    uint8_t upper = input->alphabet == SFX_ALPHABET_RAW ? letter : sfx_upper_case(letter);
    return input->alphabet == SFX_ALPHABET_DNA && upper == 'U' ? 'T' : upper;
}

static void check_letters(const fixture *self, const sfx_region *region) {
    uint64_t length = region->end - region->start;
    uint8_t *out = test_alloc(length + 1, 1);
    CHECK_EQUAL(sfx_extract(self->index, region, (char *)out, NULL), SFX_OK);
    uint64_t same = 0;
    while (same < length &&
           out[same] == restored(&self->input, letters_of(&self->input, region)[same])) {
        same++;
    }
    CHECK_EQUAL(same, length);
    CHECK_EQUAL(out[length], 0);
    free(out);
}

static void check_position(const fixture *self, const sfx_region *region) {
    uint64_t expected = UINT64_MAX;
    for (uint64_t i = 0; i < self->truth.segment_count && region->start < region->end; i++) {
        const oracle_segment *segment = &self->truth.segments[i];
        if (segment->record == region->record && segment->start <= region->start &&
            region->end <= segment->end) {
            expected = segment->offset + region->start - segment->start;
        }
    }
    uint64_t position;
    bool within =
        sfx_region_position(self->index, region->record, region->start, region->end, &position);
    CHECK_EQUAL(within ? position : UINT64_MAX, expected);
    if (region->end == region->start + 1) {
        sfx_status status =
            sfx_get_position(self->index, region->record, region->start, &position, NULL);
        CHECK_EQUAL(status, within ? SFX_OK : SFX_ERROR_INPUT);
        CHECK(!within || position == expected);
    }
}

static void check_extension(const fixture *self, const sfx_region *a, const sfx_region *b) {
    const sample *input = &self->input;
    uint64_t expected = 0;
    for (; expected < sfx_min(a->end - a->start, b->end - b->start); expected++) {
        int symbol = oracle_symbol(input, letters_of(input, a)[expected]);
        if (symbol < 0 || symbol != oracle_symbol(input, letters_of(input, b)[expected])) {
            break;
        }
    }
    uint64_t length;
    CHECK_EQUAL(sfx_lce(self->index, a, b, &length, NULL), SFX_OK);
    CHECK_EQUAL(length, expected);
}

static void check_regions(const fixture *self, rng *random) {
    for (uint64_t i = 0; i < REGIONS; i++) {
        sfx_region region = any_region(&self->input, random);
        sfx_region other = any_region(&self->input, random);
        check_letters(self, &region);
        check_position(self, &region);
        check_extension(self, &region, &other);
        check_extension(self, &region, &region);
    }
}

static void regions_hold_the_input(void) {
    check_small_indexes(check_regions);
}

/* Short runs are spelled out and long ones are not, and both kinds cross the ends of records. */
static void runs_of_every_kind_are_restored(void) {
    static const char letters[] = "NNNnRy-*ACGTacgu";
    for (uint64_t seed = 0; seed < 10; seed++) {
        rng random = {seed};
        sample input = {.alphabet = SFX_ALPHABET_DNA, .skip_masked = seed % 2 == 0};
        for (uint64_t record = 0; record < 30; record++) {
            uint64_t length = rng_skewed(&random, 0, 1000);
            uint8_t *out = sample_extend(&input, length);
            for (uint64_t at = 0, run; at < length; at += run) {
                run = rng_skewed(&random, 1, sfx_min(100, length - at));
                memset(out + at, letters[rng_below(&random, sizeof letters - 1)], run);
            }
        }
        sample_add_string(&input, "ACGT");
        fixture self = fixture_of(input, 1, (sfx_tuning){0});
        check_regions(&self, &random);
        fixture_free(&self);
    }
}

static fixture named_records(void) {
    static const char *const names[] = {"a", "s", "s:1-9", "{b}", "e"};
    sample input = {.alphabet = SFX_ALPHABET_DNA};
    for (size_t i = 0; i < SFX_COUNT_OF(names); i++) {
        uint64_t length = i == 4 ? 0 : 2000;
        memset(sample_extend(&input, length), 'A', length);
        snprintf(input.records[i].name, sizeof input.records[i].name, "%s", names[i]);
    }
    return fixture_of(input, 1, (sfx_tuning){0});
}

static void every_form_is_parsed(void) {
    static const struct {
        const char *text;
        uint64_t expected[3];
    } forms[] = {
        {"a", {0, 0, 2000}},
        {"a:", {0, 0, 2000}},
        {"a:3", {0, 2, 2000}},
        {"a:3-", {0, 2, 2000}},
        {"a:-4", {0, 0, 4}},
        {"a:5-5", {0, 4, 5}},
        {"a:1,001-1,500", {0, 1000, 1500}},
        {"a:1k-1.5K", {0, 999, 1500}},
        {"a:1e2-1e+3", {0, 99, 1000}},
        {"a:7-3M", {0, 6, 2000}},
        {"a:2001", {0, 2000, 2000}},
        {"a:1-99999999999999999999999", {0, 0, 2000}},
        {"s:1-9", {2, 0, 2000}},
        {"s:1-8", {1, 0, 8}},
        {"{s}:1-9", {1, 0, 9}},
        {"s:1-9:2-3", {2, 1, 3}},
        {"{s:1-9}", {2, 0, 2000}},
        {"{b}", {3, 0, 2000}},
        {"{{b}}:2", {3, 1, 2000}},
        {"e", {4, 0, 0}},
    };
    fixture self = named_records();
    for (size_t i = 0; i < SFX_COUNT_OF(forms); i++) {
        test_context("%s", forms[i].text);
        sfx_region region = {.size = sizeof region};
        CHECK_EQUAL(sfx_parse_region(self.index, forms[i].text, &region, NULL), SFX_OK);
        uint64_t found[] = {region.record, region.start, region.end};
        CHECK_ARRAY(found, forms[i].expected, 3);
    }
    fixture_free(&self);
}

static void nonsense_is_refused(void) {
    static const char *const texts[] = {"",       ":",     "A",   "z:1-2",  "a:0",   "a:0-3",
                                        "a:5-4",  "a:2-0", "a:x", "a:2-3x", "a:2.5", "a:1e",
                                        "a:1--2", "a:,",   "{a",  "{a}x",   "{}"};
    fixture self = named_records();
    sfx_region region = {.size = sizeof region};
    for (size_t i = 0; i < SFX_COUNT_OF(texts); i++) {
        test_context("%s", texts[i]);
        CHECK_EQUAL(sfx_parse_region(self.index, texts[i], &region, NULL), SFX_ERROR_INPUT);
    }
    const sfx_region wrong[] = {{sizeof region, 5, 0, 0},
                                {sizeof region, 0, 2, 1},
                                {sizeof region, 0, 2000, 2001},
                                {0, 0, 0, 1}};
    for (size_t i = 0; i < SFX_COUNT_OF(wrong); i++) {
        char letter;
        uint64_t length;
        CHECK_EQUAL(sfx_extract(self.index, &wrong[i], &letter, NULL), SFX_ERROR_ARGUMENT);
        CHECK_EQUAL(sfx_lce(self.index, &region, &wrong[i], &length, NULL), SFX_ERROR_ARGUMENT);
    }
    fixture_free(&self);
}

static void threads_share_the_names(void) {
    enum { RECORDS = 20000 };
    sample input = {.alphabet = SFX_ALPHABET_DNA};
    for (uint64_t i = 0; i < RECORDS; i++) {
        sample_add_string(&input, "AC");
    }
    fixture self = fixture_of(input, 1, (sfx_tuning){0});
    uint64_t found = 0;
#pragma omp parallel for num_threads(4) reduction(+ : found)
    for (uint64_t i = 0; i < RECORDS; i++) {
        sfx_region region = {.size = sizeof region};
        found += sfx_parse_region(self.index, input.records[i].name, &region, NULL) == SFX_OK &&
                 region.record == i;
    }
    CHECK_EQUAL(found, RECORDS);
    fixture_free(&self);
}

static void check_open_flags(const fixture *self, rng *random) {
    fixture copy = *self;
    sfx_open_options options = {.size = sizeof options};
    for (; options.flags <= (SFX_OPEN_PRELOAD | SFX_OPEN_ON_DEMAND); options.flags++) {
        REQUIRE(sfx_index_open(self->path.text, &options, &copy.index, NULL) == SFX_OK);
        check_regions(&copy, random);
        sfx_index_close(copy.index);
    }
    options.flags = UINT64_C(1) << 63;
    CHECK_EQUAL(sfx_index_open(self->path.text, &options, &copy.index, NULL), SFX_ERROR_ARGUMENT);
}

static void paging_changes_no_answer(void) {
    check_one_index(check_open_flags, 1, SAMPLE_GAPPED, SFX_ALPHABET_DNA, 3000, 3, 64);
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(regions_hold_the_input),  TEST_CASE(runs_of_every_kind_are_restored),
        TEST_CASE(every_form_is_parsed),    TEST_CASE(nonsense_is_refused),
        TEST_CASE(threads_share_the_names), TEST_CASE(paging_changes_no_answer)};
    return RUN_CASES(cases);
}
