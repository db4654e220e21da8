/* The facts, tables and arrays that an index gives back, and the rules of the calls. */
#include "tests/query/indexed/fixture.h"

enum { STRETCHES = 20 };

static void check_info(const fixture *self) {
    const oracle *truth = &self->truth;
    uint64_t max_lcp = 0;
    uint64_t distinct = 0;
    for (uint64_t rank = 0; rank < truth->length; rank++) {
        max_lcp = sfx_max(max_lcp, truth->lcp[rank]);
        distinct -= truth->lcp[rank];
    }
    for (uint64_t number = 0; number < truth->segment_count; number++) {
        uint64_t length = truth->segments[number].end - truth->segments[number].start;
        distinct += length * (length + 1) / 2;
    }
    sfx_info info = {.size = sizeof info};
    sfx_get_info(self->index, &info);
    CHECK_EQUAL(info.flags,
                SFX_INFO_VERIFIED | (self->input.skip_masked ? SFX_INFO_SKIP_MASKED : 0));
    CHECK_EQUAL(info.alphabet, self->input.alphabet);
    CHECK_EQUAL(info.files, self->input.path_count);
    CHECK_EQUAL(info.records, self->input.count);
    CHECK_EQUAL(info.segments, truth->segment_count);
    CHECK_EQUAL(info.letters, truth->letters);
    CHECK_EQUAL(info.suffixes, truth->length);
    CHECK_EQUAL(info.max_lcp, max_lcp);
    CHECK_EQUAL(info.distinct_substrings_low, distinct);
    CHECK_EQUAL(info.distinct_substrings_high, 0);
}

static void check_records(const fixture *self) {
    for (uint64_t number = 0; number < self->input.count; number++) {
        sfx_record record = {.size = sizeof record};
        REQUIRE(sfx_get_record(self->index, number, &record, NULL) == SFX_OK);
        CHECK_STRING(record.name, self->input.records[number].name);
        CHECK_EQUAL(record.length, self->input.records[number].length);
        REQUIRE(CHECK_EQUAL(record.file, self->input.alphabet == SFX_ALPHABET_RAW ? number : 0));
        CHECK_CONTAINS(self->input.paths[record.file], record.file_name);
    }
}

static void check_segments(const fixture *self, rng *random) {
    for (uint64_t number = 0; number < self->truth.segment_count; number++) {
        const oracle_segment *expected = &self->truth.segments[number];
        sfx_segment segment = {.size = sizeof segment};
        REQUIRE(sfx_get_segment(self->index, number, &segment, NULL) == SFX_OK);
        CHECK_EQUAL(segment.record, expected->record);
        CHECK_EQUAL(segment.start, expected->start);
        CHECK_EQUAL(segment.end, expected->end);
        CHECK_EQUAL(segment.position, expected->offset);
        uint64_t inside =
            expected->offset + rng_between(random, 0, expected->end - expected->start);
        REQUIRE(sfx_get_segment_at(self->index, inside, &segment, NULL) == SFX_OK);
        CHECK_EQUAL(segment.number, number);
    }
}

static void check_stretch(const fixture *self, uint64_t begin, uint64_t end) {
    const oracle *truth = &self->truth;
    uint64_t count = end - begin;
    uint64_t *numbers = test_alloc(count, sizeof *numbers);
    CHECK_EQUAL(sfx_read_sa(self->index, begin, end, numbers, NULL), SFX_OK);
    CHECK_ARRAY(numbers, truth->sa + begin, count);
    CHECK_EQUAL(sfx_read_lcp(self->index, begin, end, numbers, NULL), SFX_OK);
    CHECK_ARRAY(numbers, truth->lcp + begin, count);
    free(numbers);

    uint8_t *symbols = test_alloc(count, 1);
    CHECK_EQUAL(sfx_read_text(self->index, begin, end, symbols, NULL), SFX_OK);
    CHECK(memcmp(symbols, truth->text + begin, count) == 0);
    CHECK_EQUAL(sfx_read_bwt(self->index, begin, end, symbols, NULL), SFX_OK);
    uint64_t wrong = 0;
    for (uint64_t rank = begin; rank < end; rank++) {
        uint64_t before = (truth->sa[rank] + truth->length - 1) % truth->length;
        wrong += symbols[rank - begin] != truth->text[before];
    }
    CHECK_EQUAL(wrong, 0);
    free(symbols);
}

static void check_contents(const fixture *self, rng *random) {
    uint64_t length = self->truth.length;
    check_info(self);
    check_records(self);
    check_segments(self, random);
    check_stretch(self, 0, length);
    check_stretch(self, length, length);
    for (uint64_t i = 0; i < STRETCHES; i++) {
        uint64_t begin = rng_below(random, length);
        check_stretch(self, begin, rng_skewed(random, begin, length));
    }
}

static void contents_equal_the_input(void) {
    check_small_indexes(check_contents);
    check_large_indexes(check_contents);
}

static fixture banana(void) {
    sample input = {.alphabet = SFX_ALPHABET_LETTERS};
    sample_add_string(&input, "banana");
    return fixture_of(input, 1, (sfx_tuning){0});
}

static void refuses_what_is_out_of_range(void) {
    fixture self = banana();
    uint64_t numbers[8];
    uint8_t symbols[8];
    sfx_record record = {.size = sizeof record};
    sfx_segment segment = {.size = sizeof segment};
    sfx_error error;
    CHECK_EQUAL(sfx_read_sa(self.index, 0, 8, numbers, &error), SFX_ERROR_ARGUMENT);
    CHECK_CONTAINS(error.message, "7 entries");
    CHECK_EQUAL(sfx_read_lcp(self.index, 3, 2, numbers, NULL), SFX_ERROR_ARGUMENT);
    CHECK_EQUAL(sfx_read_text(self.index, 7, 8, symbols, NULL), SFX_ERROR_ARGUMENT);
    CHECK_EQUAL(sfx_read_bwt(self.index, 1, UINT64_MAX, symbols, NULL), SFX_ERROR_ARGUMENT);
    CHECK_EQUAL(sfx_range_minimum(self.index, 2, 2, numbers, NULL, NULL), SFX_ERROR_ARGUMENT);
    CHECK_EQUAL(sfx_get_record(self.index, 1, &record, NULL), SFX_ERROR_ARGUMENT);
    CHECK_EQUAL(sfx_get_segment(self.index, 1, &segment, NULL), SFX_ERROR_ARGUMENT);
    CHECK_EQUAL(sfx_get_segment_at(self.index, 7, &segment, NULL), SFX_ERROR_ARGUMENT);
    fixture_free(&self);
}

static void serves_older_and_newer_callers(void) {
    fixture self = banana();
    sfx_info older = {.size = offsetof(sfx_info, segments), .segments = 99};
    sfx_get_info(self.index, &older);
    CHECK_EQUAL(older.records, 1);
    CHECK_EQUAL(older.segments, 99);

    struct {
        sfx_open_options known;
        uint64_t unknown;
    } newer = {.known.size = sizeof newer};
    sfx_index *index;
    CHECK_EQUAL(sfx_index_open(self.path.text, &newer.known, &index, NULL), SFX_OK);
    sfx_index_close(index);
    newer.unknown = 1;
    CHECK_EQUAL(sfx_index_open(self.path.text, &newer.known, &index, NULL), SFX_ERROR_ARGUMENT);
    CHECK(index == NULL);
    fixture_free(&self);
}

int main(void) {
    static const test_case cases[] = {TEST_CASE(contents_equal_the_input),
                                      TEST_CASE(refuses_what_is_out_of_range),
                                      TEST_CASE(serves_older_and_newer_callers)};
    return RUN_CASES(cases);
}
