/* A damaged index is refused, or gives answers that stay in range. */
#include "io/format/layout.h"
#include "query/index/minima.h"
#include "tests/query/damage.h"

enum { QUERIES = 20, LONGEST = 100 };

static int check_hit(void *context, const sfx_hit *hit) {
    sfx_record record = {.size = sizeof record};
    return sfx_get_record(context, hit->record, &record, NULL) != SFX_OK ||
           strlen(record.name) > SFX_MIB || strlen(record.file_name) > SFX_MIB;
}

static int check_document(void *context, uint64_t pattern, uint64_t document) {
    return pattern != 0 || sfx_document_name(context, SFX_BY_RECORD, document) == NULL;
}

static void ask_about_ranks(const sfx_index *index, uint64_t length, rng *random) {
    uint64_t begin = rng_below(random, length);
    uint64_t end = rng_between(random, begin + 1, length);
    uint64_t value;
    uint64_t rank;
    CHECK_EQUAL(sfx_range_minimum(index, begin, end, &value, &rank, NULL), SFX_OK);
    CHECK(rank >= begin && rank < end && value < length);
    CHECK(sfx_next_smaller(index, begin, value) <= length);
    CHECK(sfx_previous_smaller(index, begin, value) <= begin);

    end = sfx_min(end, begin + LONGEST);
    uint64_t numbers[LONGEST];
    uint8_t symbols[LONGEST];
    sfx_segment segment = {.size = sizeof segment};
    CHECK_EQUAL(sfx_read_text(index, begin, end, symbols, NULL), SFX_OK);
    CHECK_EQUAL(sfx_read_bwt(index, begin, end, symbols, NULL), SFX_OK);
    CHECK_EQUAL(sfx_read_lcp(index, begin, end, numbers, NULL), SFX_OK);
    CHECK_EQUAL(sfx_read_sa(index, begin, end, numbers, NULL), SFX_OK);
    CHECK_EQUAL(sfx_get_segment_at(index, numbers[0], &segment, NULL), SFX_OK);
    CHECK(segment.position + (segment.end - segment.start) < length);
}

static void ask_about_pattern(sfx_index *index, const oracle *truth, rng *random) {
    uint64_t start = rng_below(random, truth->length);
    uint64_t length = rng_skewed(random, 1, sfx_min(LONGEST, truth->length - start));
    const char *pattern = (const char *)truth->text + start;
    sfx_range ranks;
    CHECK_EQUAL(sfx_search(index, pattern, length, &ranks, NULL), SFX_OK);
    CHECK(ranks.begin <= ranks.end && ranks.end <= truth->length);
    CHECK_EQUAL(sfx_locate(index, pattern, length, NULL, check_hit, index, NULL), SFX_OK);
    sfx_match_options options = {.size = sizeof options,
                                 .flags = rng_one_in(random, 4) ? SFX_MATCH_AT_END : 0,
                                 .mismatches = rng_below(random, 3),
                                 .max_hits = rng_below(random, 4)};
    CHECK_EQUAL(sfx_locate(index, pattern, length, &options, check_hit, index, NULL), SFX_OK);
    CHECK_EQUAL(sfx_list_documents(index, &(sfx_string){pattern, length}, 1, NULL, SFX_BY_RECORD,
                                   check_document, index, NULL),
                SFX_OK);
    sfx_neighbour neighbour = {.size = sizeof neighbour};
    CHECK_EQUAL(sfx_near(index, pattern, length, &neighbour, &neighbour, NULL), SFX_OK);
}

static void ask_about_both(const fixture *self, rng *random) {
    for (uint64_t i = 0; i < QUERIES; i++) {
        ask_about_ranks(self->index, self->truth.length, random);
        ask_about_pattern(self->index, &self->truth, random);
    }
}

static void check_damaged(const fixture *self, rng *random) {
    ask_when_damaged(self, random, ask_about_both);
}

static void changed_bytes_do_no_harm(void) {
    check_one_index(check_damaged, 1, SAMPLE_GAPPED, SFX_ALPHABET_DNA, 3000, 2, 4);
    check_one_index(check_damaged, 2, SAMPLE_IDENTICAL, SFX_ALPHABET_PROTEIN, 3000, 1, 128);
    check_one_index(check_damaged, 3, SAMPLE_MUTATED, SFX_ALPHABET_RAW, 20000, 1, 4096);
}

static void expect_refusal(const fixture *self, const char *part) {
    sfx_index *index;
    sfx_error error;
    REQUIRE(CHECK_EQUAL(sfx_index_open(self->path.text, NULL, &index, &error), SFX_ERROR_INDEX));
    CHECK_CONTAINS(error.message, part);
    CHECK(index == NULL);
}

static void short_and_missing_files_are_refused(void) {
    const char *const names[] = {SFX_FILE_MANIFEST, SFX_FILE_TEXT, SFX_FILE_SUMMARY,
                                 SFX_FILE_INVERSE, "shard-00001"};
    sample input = sample_generate(SAMPLE_RANDOM, SFX_ALPHABET_DNA, 1000, 1);
    fixture self = fixture_of(input, 2, (sfx_tuning){0});
    for (size_t i = 0; i < SFX_COUNT_OF(names); i++) {
        test_path path = path_in(self.path.text, names[i]);
        uint64_t size;
        uint8_t *sound = read_file(path.text, &size);
        write_file(path.text, sound, size - 1);
        expect_refusal(&self, names[i]);
        remove_path(path.text);
        expect_refusal(&self, names[i]);
        write_file(path.text, sound, size);
        free(sound);
    }
    fixture_free(&self);
}

int main(void) {
    static const test_case cases[] = {TEST_CASE(changed_bytes_do_no_harm),
                                      TEST_CASE(short_and_missing_files_are_refused)};
    return RUN_CASES(cases);
}
