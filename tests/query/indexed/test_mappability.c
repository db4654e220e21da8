/* Both tracks against counts by brute force, under plans that force every way through the store. */
#include "query/indexed/mappability/track.h"
#include "tests/query/indexed/fixture.h"

#include <ctype.h>

typedef struct {
    sample input;
    oracle truth; /* of the forward strand */
    test_path folder;
    sfx_index *index;
    /* For each position, from `counts + position * stride` on: the count at each length. */
    uint16_t *counts;
    uint64_t stride;
} subject;

static uint8_t complement(uint8_t letter) {
    const char *base = letter == 0 ? NULL : strchr("ACGT", toupper(letter));
    return base == NULL ? letter : (uint8_t) "TGCA"[strchr("ACGT", *base) - "ACGT"];
}

/* Makes stretches the reverse complements of others: often of the one just before, which gives a
 * palindrome, and sometimes a copy of that. */
static void plant_inversions(sample *input, rng *random) {
    for (uint64_t round = 0; round < 6; round++) {
        const sample_record *record = &input->records[rng_below(random, input->count)];
        uint64_t length = rng_skewed(random, 0, record->length / 2);
        uint8_t *from = record->letters + rng_between(random, 0, record->length - 2 * length);
        uint64_t slack = (uint64_t)(record->letters + record->length - from) - 2 * length;
        uint8_t *to = from + length + (rng_one_in(random, 3) ? rng_between(random, 0, slack) : 0);
        for (uint64_t i = 0; i < length; i++) {
            to[i] = complement(from[length - 1 - i]);
        }
    }
    sample_add_string(input, "GAATTCNNACGTACGTNGAATTC");
}

/* How far the text from `position` on agrees with the reverse strand that ends at `last`. */
static uint64_t reverse_match(const oracle *truth, uint64_t position, uint64_t last) {
    uint64_t length = 0;
    while (length <= last && !truth->is_terminator[last - length] &&
           truth->text[position + length] == complement(truth->text[last - length])) {
        length++;
    }
    return length;
}

/* `ending` has how many matches end at each length, and gets how many reach it. */
static void accumulate(uint16_t *ending, uint64_t lengths) {
    for (uint64_t length = lengths - 1; length-- > 0;) {
        ending[length] = (uint16_t)(ending[length] + ending[length + 1]);
    }
}

static void count_strings_at(subject *self, uint64_t position, uint16_t *reverse) {
    const oracle *truth = &self->truth;
    uint16_t *counts = self->counts + position * self->stride;
    memset(reverse, 0, self->stride * sizeof *reverse);
    for (uint64_t other = 0; other < truth->length; other++) {
        counts[oracle_common_prefix(truth, position, other)]++;
        if (self->input.alphabet == SFX_ALPHABET_DNA) {
            reverse[reverse_match(truth, position, other)]++;
        }
    }
    accumulate(counts, self->stride);
    accumulate(reverse, self->stride);
    for (uint64_t length = 1; counts[length] > 0 && reverse[length] > 0; length++) {
        bool is_palindrome = reverse_match(truth, position, position + length - 1) >= length;
        counts[length] = (uint16_t)(counts[length] + (is_palindrome ? 0 : reverse[length]));
    }
}

static subject subject_of(sample input, rng *random) {
    subject self = {.input = input, .truth = oracle_of(&input), .folder = temp_folder()};
    test_path path = path_in(self.folder.text, "index");
    sample_write(&self.input, self.folder.text);
    sfx_build_options options = {.size = sizeof options,
                                 .threads = 1,
                                 .shards = (uint32_t)rng_between(random, 1, 4),
                                 .alphabet = input.alphabet};
    options.flags |= input.alphabet == SFX_ALPHABET_DNA ? SFX_BUILD_BOTH_STRANDS : 0;
    options.flags |= input.skip_masked ? SFX_BUILD_SKIP_MASKED : 0;
    sfx_tuning tuning = {.entry_bytes = rng_between(random, 4, 5),
                         .frame_rows = rng_skewed(random, 1, 1024)};
    REQUIRE(sfx_build_tuned(path.text, self.input.paths, self.input.path_count, &options, &tuning,
                            NULL) == SFX_OK);
    REQUIRE(sfx_index_open(path.text, NULL, &self.index, NULL) == SFX_OK);
    self.stride = self.truth.length + 1;
    self.counts = test_alloc((self.truth.length + 1) * self.stride, sizeof *self.counts);
    for (uint64_t position = 0; position < self.truth.length; position++) {
        count_strings_at(&self, position, self.counts + self.truth.length * self.stride);
    }
    return self;
}

static void subject_free(subject *self) {
    sfx_index_close(self->index);
    remove_path(self->folder.text);
    oracle_free(&self->truth);
    sample_free(&self->input);
    free(self->counts);
}

/* 0 where there is none. */
static uint64_t true_value(const subject *self, uint64_t position, uint64_t k) {
    const uint16_t *counts = self->counts + position * self->stride;
    uint64_t length = 1;
    while (k == 0 && counts[length] > 1) {
        length++;
    }
    return k == 0 ? length * counts[length] : (k < self->stride ? counts[k] : 0);
}

enum { FIELDS = 4 };

/* Record, start, end and value, for each interval. */
typedef struct {
    const subject *of;
    uint64_t *numbers;
    uint64_t count;
    uint64_t stop_after; /* intervals, unless 0 */
} track;

static track empty_track(const subject *of) {
    return (track){.of = of, .numbers = test_alloc(FIELDS * of->truth.length, sizeof(uint64_t))};
}

static int take_interval(void *context, const sfx_track_interval *interval) {
    track *self = context;
    REQUIRE(self->count < self->of->truth.length && interval->record < self->of->input.count);
    CHECK_STRING(interval->name, self->of->input.records[interval->record].name);
    uint64_t fields[FIELDS] = {interval->record, interval->start, interval->end, interval->value};
    memcpy(self->numbers + FIELDS * self->count++, fields, sizeof fields);
    return self->count == self->stop_after;
}

static track true_track(const subject *self, uint64_t k) {
    track expected = empty_track(self);
    for (uint64_t i = 0; i < self->truth.segment_count; i++) {
        const oracle_segment *segment = &self->truth.segments[i];
        for (uint64_t start = segment->start, before = 0; start < segment->end; start++) {
            uint64_t value = true_value(self, segment->offset + start - segment->start, k);
            if (value != 0 && value == before) {
                expected.numbers[FIELDS * expected.count - 2]++;
            } else if (value != 0) {
                uint64_t fields[FIELDS] = {segment->record, start, start + 1, value};
                memcpy(expected.numbers + FIELDS * expected.count++, fields, sizeof fields);
            }
            before = value;
        }
    }
    return expected;
}

/* Frees the track that was found. */
static void compare(track *found, uint64_t k) {
    track expected = true_track(found->of, k);
    CHECK_EQUAL(found->count, expected.count);
    CHECK_ARRAY(found->numbers, expected.numbers, FIELDS * expected.count);
    free(expected.numbers);
    free(found->numbers);
}

static sfx_track_plan any_plan(const subject *self, rng *random) {
    uint64_t length = self->truth.length;
    sfx_track_plan plan = {.threads = (uint32_t)rng_between(random, 1, 3)};
    plan.loaders = (uint32_t)rng_between(random, 1, plan.threads);
    plan.piece_rows = rng_skewed(random, 1, 3 * length);
    plan.bucket_shift = rng_between(random, 6, 9);
    plan.buckets = rng_between(random, 1, 12);
    plan.chunk_words = UINT64_C(2) << rng_below(random, 5);
    plan.kept_chunks = rng_skewed(random, 0, 100);
    plan.table_size = rng_one_in(random, 3) ? length : rng_skewed(random, 0, length);
    return plan;
}

static void check_track(const subject *self, uint64_t k, rng *random) {
    track found = empty_track(self);
    sfx_status status =
        k != 0 ? sfx_kmer_count_track(self->index, k, NULL, take_interval, &found, NULL)
               : sfx_shortest_unique_track(self->index, NULL, take_interval, &found, NULL);
    CHECK_EQUAL(status, SFX_OK);
    compare(&found, k);

    found = empty_track(self);
    sfx_job job = {.scratch_folder = self->folder.text};
    sfx_track_plan plan = any_plan(self, random);
    sfx_make_track(&(sfx_interval_reporter){self->index, &job, k, take_interval, .context = &found},
                   &plan);
    CHECK_STRING(job.error.message, "");
    CHECK_EQUAL(job.memory.now, 0);
    compare(&found, k);
}

static void tracks_are_those_of_brute_force(void) {
    uint64_t seeds = (uint64_t)(is_sanitized() ? 2 : 4) * SAMPLE_KINDS * seed_factor();
    for (uint64_t seed = 0; seed < seeds; seed++) {
        rng random = {seed};
        sfx_alphabet alphabet =
            seed % 4 != 3 ? SFX_ALPHABET_DNA : (sfx_alphabet)(SFX_ALPHABET_PROTEIN + seed / 4 % 3);
        /* The larger size gives counts and lengths that outgrow a byte. */
        sample input = sample_generate((sample_kind)(seed % SAMPLE_KINDS), alphabet,
                                       rng_one_in(&random, 3) ? 600 : 150, seed);
        if (alphabet == SFX_ALPHABET_DNA) {
            plant_inversions(&input, &random);
        }
        input.skip_masked = alphabet != SFX_ALPHABET_RAW && rng_one_in(&random, 4);
        subject self = subject_of(input, &random);
        const uint64_t lengths[] = {0, 0, 1, 2, 4, 5, 6, rng_skewed(&random, 7, 400), UINT64_MAX};
        for (size_t i = 0; i < SFX_COUNT_OF(lengths); i++) {
            test_context("seed %" PRIu64 ", k = %" PRIu64, seed, lengths[i]);
            check_track(&self, lengths[i], &random);
        }
        subject_free(&self);
    }
}

static subject small_subject(void) {
    return subject_of(sample_generate(SAMPLE_GAPPED, SFX_ALPHABET_DNA, 200, 1), &(rng){1});
}

static void a_failed_step_is_an_error_and_never_a_wrong_row(void) {
    subject self = small_subject();
    sfx_track_plan plan = {1, 1, 64, .bucket_shift = 6, .buckets = 2, .chunk_words = 16};
    track expected = true_track(&self, 0);
    uint64_t step = 0;
    for (bool reached = true; reached;) {
        test_context("step %" PRIu64, ++step);
        track found = empty_track(&self);
        sfx_job job = {.scratch_folder = self.folder.text, .failing_step = step};
        sfx_make_track(
            &(sfx_interval_reporter){self.index, &job, 0, take_interval, .context = &found}, &plan);
        reached = job.steps >= step;
        CHECK(!sfx_ok(&job) || found.count == expected.count);
        CHECK_ARRAY(found.numbers, expected.numbers, FIELDS * found.count);
        CHECK_EQUAL(job.memory.now, 0);
        free(found.numbers);
    }
    CHECK(step > 12);
    free(expected.numbers);
    subject_free(&self);
}

static void calls_are_refused_or_cancelled(void) {
    subject self = small_subject();
    track found = empty_track(&self);
    sfx_error error;
    CHECK_EQUAL(sfx_kmer_count_track(self.index, 0, NULL, take_interval, &found, &error),
                SFX_ERROR_ARGUMENT);
    sfx_track_options options = {.size = sizeof options, .flags = 1};
    CHECK_EQUAL(sfx_shortest_unique_track(self.index, &options, take_interval, &found, &error),
                SFX_ERROR_ARGUMENT);
    found.stop_after = 3;
    CHECK_EQUAL(sfx_kmer_count_track(self.index, 2, NULL, take_interval, &found, &error),
                SFX_CANCELLED);
    CHECK_EQUAL(found.count, 3);
    free(found.numbers);
    subject_free(&self);
}

/* Of indexes too large to build here, only the facts matter. */
static void plans_keep_to_their_budgets(void) {
    sfx_index *index = test_alloc(1, sizeof *index);
    rng random = {1};
    for (uint64_t round = 0; round < 300 * seed_factor(); round++) {
        index->facts = (sfx_facts){.suffixes = rng_skewed(&random, 2, SFX_MAX_SUFFIXES),
                                   .frame_shift = SFX_MAX_FRAME_SHIFT};
        index->frames = sfx_frame_count(&index->facts);
        uint64_t memory = 20 * SFX_MIB + rng_skewed(&random, 0, 1000 * SFX_GIB);
        test_context("%" PRIu64 " suffixes in %" PRIu64, index->facts.suffixes, memory);
        sfx_track_plan plan = sfx_plan_track(index, memory, (uint32_t)rng_between(&random, 1, 3));
        uint64_t chunks = plan.threads * plan.buckets + plan.kept_chunks + plan.loaders;
        uint64_t store = plan.table_size + 8 * chunks * plan.chunk_words +
                         plan.loaders * (UINT64_C(65) << plan.bucket_shift) / 8;
        CHECK(store + (8 * plan.threads + 7) * SFX_MIB <= memory);
        CHECK(plan.buckets > 0 && plan.loaders > 0 && plan.bucket_shift <= SFX_MAX_BUCKET_SHIFT);
    }
    free(index);
}

int main(void) {
    static const test_case cases[] = {TEST_CASE(tracks_are_those_of_brute_force),
                                      TEST_CASE(a_failed_step_is_an_error_and_never_a_wrong_row),
                                      TEST_CASE(calls_are_refused_or_cancelled),
                                      TEST_CASE(plans_keep_to_their_budgets)};
    return RUN_CASES(cases);
}
