/* Repeats, common strings and k-mers, against their definitions over the oracle's arrays. */
#include "io/base/bits.h"
#include "io/format/layout.h"
#include "tests/query/indexed/fixture.h"
#include "tests/query/indexed/transcript.h"

/* ---- Brute force ---- */

/* The end of the ranks from `begin` on whose suffixes share `length` letters. */
static uint64_t group_end(const oracle *truth, uint64_t begin, uint64_t length) {
    uint64_t end = begin + 1;
    while (end < truth->length && truth->lcp[end] >= length) {
        end++;
    }
    return end;
}

static const oracle_segment *segment_at(const oracle *truth, uint64_t position) {
    uint64_t low = 0;
    for (uint64_t high = truth->segment_count; high - low > 1;) {
        uint64_t middle = (low + high) / 2;
        *(truth->segments[middle].offset <= position ? &low : &high) = middle;
    }
    return &truth->segments[low];
}

static uint64_t room_at(const oracle *truth, uint64_t position) {
    const oracle_segment *segment = segment_at(truth, position);
    return segment->offset + segment->end - segment->start - position;
}

static int compare_numbers(const void *a, const void *b) {
    return (sfx_load64(a) > sfx_load64(b)) - (sfx_load64(a) < sfx_load64(b));
}

/* What is counted: every occurrence, or the first in each record or file. */
typedef enum { EVERY, PER_RECORD, PER_FILE } counting;

/* Counts the occurrences at `ranks`, and notes them unless `out` is NULL. */
static uint64_t expect_string(const fixture *self, sfx_range ranks, uint64_t length,
                              uint64_t number, counting how, transcript *out) {
    uint64_t count = ranks.end - ranks.begin;
    uint64_t *positions = test_alloc(count, sizeof *positions);
    memcpy(positions, self->truth.sa + ranks.begin, count * sizeof *positions);
    qsort(positions, count, sizeof *positions, compare_numbers);
    bool one_document = how == PER_FILE && self->input.path_count == 1;
    uint64_t counted = 0;
    for (uint64_t i = 0, last = UINT64_MAX; i < count; i++) {
        const oracle_segment *segment = segment_at(&self->truth, positions[i]);
        uint64_t document = how == EVERY ? i : one_document ? 0 : segment->record;
        uint64_t start = segment->start + positions[i] - segment->offset;
        if (document != last && out != NULL) {
            note_occurrence(out, &(sfx_occurrence){0, segment->record, start, start + length,
                                                   number, count, SFX_STRAND_FORWARD});
        }
        counted += document != last;
        last = document;
    }
    free(positions);
    return counted;
}

/* The least string of this length that is counted `wanted` times. */
static bool find_string(const fixture *self, uint64_t length, uint64_t wanted, counting how,
                        sfx_range *ranks) {
    const oracle *truth = &self->truth;
    for (ranks->begin = 0; ranks->begin < truth->length; ranks->begin = ranks->end) {
        ranks->end = group_end(truth, ranks->begin, length);
        if (ranks->end - ranks->begin >= wanted &&
            room_at(truth, truth->sa[ranks->begin]) >= length &&
            expect_string(self, *ranks, length, 0, how, NULL) >= wanted) {
            return true;
        }
    }
    return false;
}

static transcript expect_longest(const fixture *self, uint64_t wanted, counting how) {
    transcript expected = new_transcript(0);
    sfx_range ranks;
    uint64_t length = 0;
    for (uint64_t step = UINT64_C(1) << sfx_bit_width(self->truth.length); step > 0; step /= 2) {
        length += find_string(self, length + step, wanted, how, &ranks) ? step : 0;
    }
    if (length > 0 && find_string(self, length, wanted, how, &ranks)) {
        expect_string(self, ranks, length, 0, how, &expected);
    }
    return expected;
}

/* Whether all the suffixes at `ranks` have one letter at this distance from their starts. */
static bool extends(const oracle *truth, sfx_range ranks, uint64_t distance) {
    for (uint64_t rank = ranks.begin; rank < ranks.end; rank++) {
        uint64_t at = truth->sa[rank] + distance;
        if (at >= truth->length || truth->is_terminator[at] ||
            truth->text[at] != truth->text[truth->sa[ranks.begin] + distance]) {
            return false;
        }
    }
    return true;
}

static transcript expect_maximal(const fixture *self, uint64_t min_length) {
    const oracle *truth = &self->truth;
    transcript expected = new_transcript(0);
    uint64_t number = 0;
    for (uint64_t begin = 0; begin + 1 < truth->length; begin++) {
        for (uint64_t length = sfx_max(min_length, truth->lcp[begin] + 1);
             length <= truth->lcp[begin + 1] && !is_full(&expected); length++) {
            sfx_range ranks = {begin, group_end(truth, begin, length)};
            if (!extends(truth, ranks, UINT64_MAX) && !extends(truth, ranks, length)) {
                expect_string(self, ranks, length, number++, EVERY, &expected);
            }
        }
    }
    return expected;
}

static void expect_kmers(const oracle *truth, transcript *spectrum, transcript *list) {
    uint64_t *kmers = test_alloc(truth->length + 1, sizeof *kmers);
    for (uint64_t begin = 0, end; begin < truth->length; begin = end) {
        end = group_end(truth, begin, list->k);
        if (room_at(truth, truth->sa[begin]) >= list->k) {
            kmers[end - begin]++;
            note_kmer(list,
                      &(sfx_kmer){0, (const char *)truth->text + truth->sa[begin], end - begin});
        }
    }
    note_spectrum(spectrum, kmers, truth->length);
    free(kmers);
}

/* ---- The cases ---- */

static void check_longest(const fixture *self, rng *random) {
    const uint64_t counts[] = {2, 3, rng_between(random, 4, 60),
                               rng_skewed(random, 2, self->truth.length + 1)};
    for (size_t i = 0; i < SFX_COUNT_OF(counts); i++) {
        sfx_survey_options options = any_options(random);
        transcript expected = expect_longest(self, counts[i], EVERY);
        transcript actual = new_transcript(0);
        compare(
            sfx_longest_repeat(self->index, counts[i], &options, note_occurrence, &actual, NULL),
            &actual, &expected);
    }
}

static void check_common(const fixture *self, rng *random) {
    for (sfx_document_kind kind = SFX_BY_RECORD; kind <= SFX_BY_FILE; kind++) {
        uint64_t all = kind == SFX_BY_FILE ? self->input.path_count : self->input.count;
        const uint64_t counts[] = {0, 1, 2, rng_between(random, 1, all + 1)};
        for (size_t i = 0; i < SFX_COUNT_OF(counts); i++) {
            sfx_survey_options options = any_options(random);
            transcript expected = expect_longest(self, counts[i] == 0 ? all : counts[i],
                                                 kind == SFX_BY_FILE ? PER_FILE : PER_RECORD);
            transcript actual = new_transcript(0);
            compare(sfx_longest_common(self->index, kind, counts[i], &options, note_occurrence,
                                       &actual, NULL),
                    &actual, &expected);
        }
    }
}

static void check_maximal(const fixture *self, rng *random) {
    sfx_info info = {.size = sizeof info};
    sfx_get_info(self->index, &info);
    const uint64_t lengths[] = {1, rng_skewed(random, 2, info.max_lcp + 2),
                                sfx_max(info.max_lcp, 4) - 3};
    for (size_t i = 0; i < SFX_COUNT_OF(lengths); i++) {
        sfx_survey_options options = any_options(random);
        transcript expected = expect_maximal(self, lengths[i]);
        transcript actual = new_transcript(0);
        compare(
            sfx_maximal_repeats(self->index, lengths[i], &options, note_occurrence, &actual, NULL),
            &actual, &expected);
    }
}

static void check_kmers(const fixture *self, rng *random) {
    const uint64_t lengths[] = {1, rng_between(random, 2, 12), rng_skewed(random, 13, 400),
                                self->truth.length - 1, UINT64_MAX};
    for (size_t i = 0; i < SFX_COUNT_OF(lengths); i++) {
        uint64_t k = lengths[i];
        sfx_survey_options options = any_options(random);
        transcript expected[] = {new_transcript(k), new_transcript(k)};
        expect_kmers(&self->truth, &expected[0], &expected[1]);
        compare_kmers(self->index, &options, &expected[0], &expected[1]);
    }
}

static void check_all(const fixture *self, rng *random) {
    check_longest(self, random);
    check_common(self, random);
    check_maximal(self, random);
    check_kmers(self, random);
}

static void small_indexes_match_brute_force(void) {
    check_small_indexes(check_all);
}

static void full_frames_and_high_counts_match_brute_force(void) {
    check_one_index(check_all, 100, SAMPLE_MUTATED, SFX_ALPHABET_DNA, 70000, 2, 32768);
    check_one_index(check_all, 101, SAMPLE_RANDOM, SFX_ALPHABET_DNA, 70000, 3, 64);
    check_one_index(check_longest, 102, SAMPLE_ALL_EQUAL, SFX_ALPHABET_DNA, 40000, 2, 4096);
}

/* Runs the survey with this number, with `amount` as its count or length. */
static sfx_status survey(const sfx_index *index, uint64_t number, uint64_t amount,
                         const sfx_survey_options *options) {
    transcript out = new_transcript(amount);
    out.count = MOST_NUMBERS - 5000;
    sfx_status status =
        number == 0   ? sfx_longest_repeat(index, amount, options, note_occurrence, &out, NULL)
        : number == 1 ? sfx_maximal_repeats(index, amount, options, note_occurrence, &out, NULL)
        : number == 2 ? sfx_kmer_spectrum(index, amount, options, note_bin, &out, NULL)
        : number == 3 ? sfx_list_kmers(index, amount, options, note_kmer, &out, NULL)
                      : sfx_longest_common(index, SFX_BY_RECORD, amount - 1, options,
                                           note_occurrence, &out, NULL);
    free(out.numbers);
    return status;
}

enum { SURVEYS = 5 };

static int cancel(void *context, const char *phase, uint64_t done, uint64_t total) {
    (void)context;
    return phase != NULL && done <= total;
}

static void check_refusals(const fixture *self, rng *random) {
    (void)random;
    sfx_survey_options flagged = {.size = sizeof flagged, .flags = 1 << 30};
    sfx_survey_options both = {.size = sizeof both, .flags = SFX_SURVEY_BOTH_STRANDS};
    sfx_survey_options cancelling = {.size = sizeof cancelling, .progress = cancel};
    for (uint64_t number = 0; number < SURVEYS; number++) {
        CHECK_EQUAL(survey(self->index, number, 3, &flagged), SFX_ERROR_ARGUMENT);
        CHECK_EQUAL(survey(self->index, number, 3, &both), SFX_ERROR_ARGUMENT);
        CHECK_EQUAL(survey(self->index, number, 3, &cancelling), SFX_CANCELLED);
        CHECK_EQUAL(survey(self->index, number, 0, NULL), number < 4 ? SFX_ERROR_ARGUMENT : SFX_OK);
    }
    CHECK_EQUAL(sfx_longest_common(self->index, (sfx_document_kind)2, 0, NULL, NULL, NULL, NULL),
                SFX_ERROR_ARGUMENT);
}

static void wrong_calls_are_refused_and_progress_cancels(void) {
    check_one_index(check_refusals, 1, SAMPLE_IDENTICAL, SFX_ALPHABET_DNA, 3000, 1, 16);
}

int main(void) {
    static const test_case cases[] = {TEST_CASE(small_indexes_match_brute_force),
                                      TEST_CASE(full_frames_and_high_counts_match_brute_force),
                                      TEST_CASE(wrong_calls_are_refused_and_progress_cancels)};
    return RUN_CASES(cases);
}
