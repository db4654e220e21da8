/* The builder's arrays equal the oracle's, and an index's bytes do not depend on how it was built.
 * TEST_SEEDS=N in the environment tries N times as many seeds. */
#include "build/tuning.h"
#include "suffice/query.h"
#include "tests/support/generate.h"
#include "tests/support/oracle.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    ALPHABETS = 4,
    COMBINATIONS = SAMPLE_KINDS * ALPHABETS,
    MAX_THREADS = 16,
    MAX_PASSES = 300,
    MAX_LOADS = 12
};

/* A sample in its files, with the right answer. */
typedef struct {
    rng random;
    sample input;
    oracle truth;
    test_path folder;
    char description[128];
} subject;

/* One way to build it. */
typedef struct {
    uint64_t threads;
    uint64_t shards;
    uint64_t flags;
    sfx_algorithm algorithm;
    sfx_tuning tuning;
    uint64_t *induced; /* adds up the suffixes that were; or NULL */
} recipe;

static uint64_t seeds(uint64_t usual) {
    return usual * seed_factor();
}

/* The sanitizers get every fourth case. */
static uint64_t seed_step(void) {
    return is_sanitized() ? 4 : 1;
}

/* Consecutive seeds go through the kinds, and then the alphabets. */
static subject make_subject(uint64_t seed, uint64_t least, uint64_t most) {
    subject self = {.random = {seed}, .folder = temp_folder()};
    sample_kind kind = (sample_kind)(seed % SAMPLE_KINDS);
    sfx_alphabet alphabet = (sfx_alphabet)(SFX_ALPHABET_DNA + seed / SAMPLE_KINDS % ALPHABETS);
    uint64_t size = rng_between(&self.random, least, most);
    self.input = sample_generate(kind, alphabet, size, seed);
    self.input.skip_masked = alphabet != SFX_ALPHABET_RAW && rng_one_in(&self.random, 3);
    self.truth = oracle_of(&self.input);
    sample_write(&self.input, self.folder.text);
    snprintf(self.description, sizeof self.description, "seed %" PRIu64 ": %s %s of %" PRIu64, seed,
             sample_kind_name(kind), sfx_alphabet_name(alphabet), self.truth.length);
    return self;
}

static void free_subject(subject *self) {
    remove_path(self->folder.text);
    oracle_free(&self->truth);
    sample_free(&self->input);
}

static void describe(const subject *self, const recipe *how) {
    const sfx_tuning *tuning = &how->tuning;
    test_context(
        "%s; threads %" PRIu64 ", shards %" PRIu64 ", flags %" PRIu64 ", entry_bytes %" PRIu64
        ", frame_rows %" PRIu64 ", cover_shift %" PRIu64 ", position_bits %" PRIu64
        ", rank_bits %" PRIu64 ", prefix_bits %" PRIu64 ", length_bits %" PRIu64 ", window %" PRIu64
        ", partition_records %" PRIu64 ", scratch_records %" PRIu64 ", lcp_cap %" PRIu64
        ", induced_records %" PRIu64 ", inverse_entries %" PRIu64
        ", vector_level %d, algorithm %d, whole_text %d, sorter_records %" PRIu64
        ", fan_out %" PRIu64 ", field_bits %" PRIu64 ", text_window %" PRIu64
        ", doubling_rounds %" PRIu64,
        self->description, how->threads, how->shards, how->flags, tuning->entry_bytes,
        tuning->frame_rows, tuning->cover_shift, tuning->position_bits, tuning->rank_bits,
        tuning->prefix_bits, tuning->length_bits, tuning->window, tuning->partition_records,
        tuning->scratch_records, tuning->lcp_cap, tuning->induced_records, tuning->inverse_entries,
        (int)tuning->vector_level, (int)how->algorithm, tuning->whole_text, tuning->sorter_records,
        tuning->fan_out, tuning->field_bits, tuning->text_window, tuning->doubling_rounds);
}

static void count_induced(void *total, sfx_log_level level, const char *message) {
    static const char start[] = "induced: ";
    if (total != NULL && level == SFX_LOG_INFO && strncmp(message, start, strlen(start)) == 0) {
        *(uint64_t *)total += strtoull(message + strlen(start), NULL, 10);
    }
}

static bool build(const subject *self, const recipe *how, const char *index) {
    describe(self, how);
    sfx_build_options options = {.size = sizeof options,
                                 .flags = how->flags |
                                          (self->input.skip_masked ? SFX_BUILD_SKIP_MASKED : 0),
                                 .threads = (uint32_t)how->threads,
                                 .shards = (uint32_t)how->shards,
                                 .alphabet = self->input.alphabet,
                                 .algorithm = how->algorithm,
                                 .log = count_induced,
                                 .context = how->induced};
    sfx_error error = {0};
    remove_path(index);
    sfx_status status = sfx_build_tuned(index, self->input.paths, self->input.path_count, &options,
                                        &how->tuning, &error);
    return CHECK_STRING(error.message, "") && CHECK_EQUAL(status, SFX_OK);
}

static void check_info(const sfx_index *index, const oracle *truth, const recipe *how) {
    uint64_t max_lcp = 0;
    uint64_t distinct = 0;
    for (uint64_t i = 0; i < truth->segment_count; i++) {
        uint64_t length = truth->segments[i].end - truth->segments[i].start;
        distinct += length * (length + 1) / 2;
    }
    for (uint64_t rank = 0; rank < truth->length; rank++) {
        max_lcp = sfx_max(max_lcp, truth->lcp[rank]);
        distinct -= truth->lcp[rank];
    }
    sfx_info info = {.size = sizeof info};
    sfx_get_info(index, &info);
    CHECK_EQUAL(info.suffixes, truth->length);
    CHECK_EQUAL(info.segments, truth->segment_count);
    CHECK_EQUAL(info.shards, sfx_clamp(how->shards, 1, truth->length));
    CHECK_EQUAL(info.max_lcp, max_lcp);
    CHECK_EQUAL(info.distinct_substrings_low, distinct);
    CHECK_EQUAL((info.flags & SFX_INFO_VERIFIED) == 0, (how->flags & SFX_BUILD_NO_VERIFY) != 0);
}

static void check_index(const char *path, const oracle *truth, const recipe *how) {
    sfx_index *index;
    REQUIRE(sfx_index_open(path, NULL, &index, NULL) == SFX_OK);
    check_info(index, truth, how);
    uint64_t *sa = test_alloc(truth->length, sizeof *sa);
    uint64_t *lcp = test_alloc(truth->length, sizeof *lcp);
    CHECK_EQUAL(sfx_read_sa(index, 0, truth->length, sa, NULL), SFX_OK);
    CHECK_EQUAL(sfx_read_lcp(index, 0, truth->length, lcp, NULL), SFX_OK);
    CHECK_ARRAY(sa, truth->sa, truth->length);
    CHECK_ARRAY(lcp, truth->lcp, truth->length);
    free(sa);
    free(lcp);
    sfx_index_close(index);
}

/* Builds the index that later ones are compared with, and checks it in full. */
static void check_first_build(const subject *self, const recipe *how) {
    test_path index = path_in(self->folder.text, "first");
    if (build(self, how, index.text)) {
        check_index(index.text, &self->truth, how);
        sfx_error error = {0};
        CHECK_EQUAL(sfx_verify(index.text, NULL, &error), SFX_OK);
        CHECK_STRING(error.message, "");
    }
}

static void check_same_bytes(const subject *self, const recipe *how) {
    test_path first = path_in(self->folder.text, "first");
    test_path again = path_in(self->folder.text, "again");
    if (build(self, how, again.text) && !CHECK(same_files(first.text, again.text))) {
        check_index(again.text, &self->truth, how);
    }
}

/* The fields of sfx_tuning that must not change a byte. */
typedef enum {
    POSITION_BITS,
    RANK_BITS,
    PREFIX_BITS,
    WINDOW,
    PARTITION_RECORDS,
    SCRATCH_RECORDS,
    LCP_CAP,
    TWINS,
    INDUCED_RECORDS,
    INVERSE_ENTRIES,
    VECTOR_LEVEL,
    SORTER_RECORDS,
    FAN_OUT,
    FIELD_BITS,
    TEXT_WINDOW,
    DOUBLING_ROUNDS,
    FIELDS
} field;

/* Each end of the range comes up often. */
static uint64_t pick(rng *random, uint64_t low, uint64_t high) {
    if (rng_one_in(random, 4)) {
        return rng_one_in(random, 2) ? low : high;
    }
    return rng_skewed(random, low, high);
}

/* Forces the fields whose bits are set in `fields`. */
static void force_fields(sfx_tuning *tuning, uint64_t fields, subject *self) {
    uint64_t length = self->truth.length;
    uint64_t least_pass = length / MAX_PASSES + 1;
    const uint64_t ranges[FIELDS][2] = {
        [POSITION_BITS] = {sfx_bit_width(length), 40},
        [RANK_BITS] = {sfx_bit_width(length), 32},
        [PREFIX_BITS] = {1, 16},
        [WINDOW] = {2, 256},
        [PARTITION_RECORDS] = {sfx_max(64, least_pass), 64 + length},
        [SCRATCH_RECORDS] = {64, 64 + length},
        [LCP_CAP] = {1, 1000},
        [TWINS] = {SFX_TWINS_NEVER, SFX_TWINS_ALWAYS},
        [INDUCED_RECORDS] = {1 + length / 50, length},
        [INVERSE_ENTRIES] = {least_pass / 8 + 1, length},
        [VECTOR_LEVEL] = {SFX_VECTOR_NONE, SFX_VECTOR_AVX512},
        [SORTER_RECORDS] = {4 + length / MAX_LOADS, 4 + 2 * length},
        [FAN_OUT] = {4, 9},
        [FIELD_BITS] = {1, 41},
        [TEXT_WINDOW] = {1 + length / MAX_LOADS, length},
        [DOUBLING_ROUNDS] = {1, 4},
    };
    uint64_t values[FIELDS];
    /* Small texts have short segments, so this choice is never left to the builder. */
    tuning->length_bits = rng_between(&self->random, 1, 2);
    for (field i = 0; i < FIELDS; i++) {
        values[i] = (fields >> i & 1) == 0 ? 0 : pick(&self->random, ranges[i][0], ranges[i][1]);
    }
    tuning->position_bits = values[POSITION_BITS];
    tuning->rank_bits = values[RANK_BITS];
    tuning->prefix_bits = values[PREFIX_BITS];
    tuning->window = values[WINDOW];
    tuning->partition_records = values[PARTITION_RECORDS];
    tuning->scratch_records = values[SCRATCH_RECORDS];
    tuning->lcp_cap = values[LCP_CAP];
    tuning->twins = values[TWINS];
    tuning->induced_records = values[INDUCED_RECORDS];
    tuning->inverse_entries = values[INVERSE_ENTRIES];
    tuning->vector_level = (sfx_vector_level)values[VECTOR_LEVEL];
    tuning->sorter_records = values[SORTER_RECORDS];
    tuning->fan_out = values[FAN_OUT];
    tuning->field_bits = values[FIELD_BITS];
    tuning->text_window = values[TEXT_WINDOW];
    tuning->doubling_rounds = values[DOUBLING_ROUNDS];
}

/* A choice of all that shapes an index. */
static recipe any_shape(subject *self) {
    rng *random = &self->random;
    recipe how = {.threads = 1, .shards = rng_skewed(random, 1, 7)};
    how.flags = rng_one_in(random, 4) ? SFX_BUILD_NO_VERIFY : 0;
    how.tuning.entry_bytes = rng_between(random, 4, 5);
    how.tuning.cover_shift = rng_one_in(random, 2) ? 0 : rng_between(random, 1, 10);
    uint64_t most_rows = sfx_clamp(self->truth.length / how.shards, 1, 32768);
    if (rng_one_in(random, 2)) {
        how.tuning.frame_rows = UINT64_C(1) << rng_below(random, sfx_bit_width(most_rows));
    }
    return how;
}

static void sorts_small_texts_as_brute_force_does(void) {
    for (uint64_t seed = 0; seed < seeds(2) * COMBINATIONS; seed += seed_step()) {
        subject self = make_subject(seed, 1, seed / COMBINATIONS % 2 == 0 ? 70 : 1200);
        check_first_build(&self, &(recipe){.threads = rng_skewed(&self.random, 1, MAX_THREADS)});
        free_subject(&self);
    }
}

static void sorts_larger_texts_as_divsufsort_does(void) {
    for (uint64_t seed = 0; seed < seeds(COMBINATIONS); seed += seed_step()) {
        subject self = make_subject(seed, 50000, 200000);
        check_first_build(&self, &(recipe){.threads = 2, .shards = seed % 3});
        free_subject(&self);
    }
}

/* From 2^19 suffixes a shard, frames have their full size. */
static void sorts_into_frames_of_full_size(void) {
    static const sample_kind kinds[] = {SAMPLE_RANDOM, SAMPLE_PERIODIC, SAMPLE_GAPPED};
    for (size_t i = is_sanitized() ? 2 : 0; i < SFX_COUNT_OF(kinds); i++) {
        subject self = make_subject(kinds[i], 1500000, 1600000);
        recipe how = {.threads = 2, .shards = 2};
        check_first_build(&self, &how);
        how.threads = 5;
        how.tuning.partition_records = self.truth.length / 7;
        check_same_bytes(&self, &how);
        free_subject(&self);
    }
}

/* With a shard for each suffix, every rank is a seam. */
static void is_exact_at_every_seam(void) {
    static const uint64_t shard_counts[] = {2, 3, 7, 16, 1000};
    for (uint64_t seed = 0; seed < seeds(SAMPLE_KINDS); seed += seed_step()) {
        subject self = make_subject(seed, 40, 80);
        for (size_t i = 0; i < SFX_COUNT_OF(shard_counts); i++) {
            check_first_build(&self, &(recipe){.threads = 1 + i, .shards = shard_counts[i]});
        }
        free_subject(&self);
    }
    for (uint64_t seed = 0; seed < seeds(SAMPLE_KINDS); seed += seed_step()) {
        subject self = make_subject(seed, 3000, 20000);
        recipe how = {.threads = 3, .shards = rng_between(&self.random, 2, 40)};
        force_fields(&how.tuning, seed % 3 == 0 ? 0 : 1U << PARTITION_RECORDS, &self);
        check_first_build(&self, &how);
        free_subject(&self);
    }
}

static void bytes_do_not_depend_on_threads(void) {
    for (uint64_t seed = 0; seed < seeds(SAMPLE_KINDS); seed += seed_step()) {
        subject self = make_subject(seed, 20000, 60000);
        recipe how = {.threads = 1, .shards = 1 + seed % 3};
        check_first_build(&self, &how);
        for (how.threads = 2; how.threads <= MAX_THREADS; how.threads += seed_step()) {
            check_same_bytes(&self, &how);
        }
        free_subject(&self);
    }
}

static void bytes_do_not_depend_on_any_one_field(void) {
    for (uint64_t seed = 0; seed < seeds(SAMPLE_KINDS); seed += seed_step()) {
        subject self = make_subject(seed, 3000, 15000);
        recipe how = {.threads = 2};
        check_first_build(&self, &how);
        for (field i = 0; i < FIELDS; i++) {
            force_fields(&how.tuning, UINT64_C(1) << i, &self);
            check_same_bytes(&self, &how);
        }
        free_subject(&self);
    }
}

static void bytes_do_not_depend_on_fields_combined(void) {
    for (uint64_t seed = 0; seed < seeds(COMBINATIONS); seed += seed_step()) {
        subject self = make_subject(seed, 1, seed % 3 == 0 ? 600 : 12000);
        recipe how = any_shape(&self);
        check_first_build(&self, &how);
        for (uint64_t level = SFX_VECTOR_NONE; level <= SFX_VECTOR_AVX512; level++) {
            uint64_t fields = rng_next(&self.random);
            force_fields(&how.tuning, fields | rng_next(&self.random), &self);
            how.tuning.vector_level = (sfx_vector_level)level;
            how.threads = pick(&self.random, 1, MAX_THREADS);
            check_same_bytes(&self, &how);
        }
        free_subject(&self);
    }
}

/* Small windows make many runs, and small partitions cut them into pieces. */
static void runs_are_sorted_whatever_is_forced(void) {
    for (uint64_t seed = 0; seed < seeds(40); seed += seed_step()) {
        subject self =
            make_subject(seed * SAMPLE_KINDS + SAMPLE_RUNS, 1, seed % 4 == 0 ? 30000 : 4000);
        recipe how = {.threads = 1};
        check_first_build(&self, &how);
        for (uint64_t turn = 0; turn < 4; turn++) {
            force_fields(&how.tuning, rng_next(&self.random) | 1U << WINDOW, &self);
            how.threads = 1 + turn;
            check_same_bytes(&self, &how);
        }
        free_subject(&self);
    }
}

/* It takes several frames and partitions. Without the check, only the comparison can tell. */
static void induced_rows_equal_sorted_ones(void) {
    uint64_t induced = 0;
    uint64_t suffixes = 0;
    for (uint64_t seed = 0; seed < seeds(COMBINATIONS); seed += seed_step()) {
        subject self = make_subject(seed, 4000, 12000);
        uint64_t length = self.truth.length;
        recipe how = {.threads = 1, .flags = seed % 3 == 0 ? SFX_BUILD_NO_VERIFY : 0};
        how.tuning.frame_rows = UINT64_C(1) << rng_between(&self.random, 5, 10);
        check_first_build(&self, &how);
        force_fields(&how.tuning,
                     (rng_next(&self.random) & sfx_low_mask(TWINS)) | 1U << INDUCED_RECORDS, &self);
        how.tuning.twins = SFX_TWINS_NEVER;
        how.tuning.prefix_bits = rng_between(&self.random, 8, 16);
        how.tuning.partition_records = 64 + length / rng_between(&self.random, 4, 40);
        how.threads = 1 + seed % 4;
        how.induced = &induced;
        suffixes += length;
        check_same_bytes(&self, &how);
        free_subject(&self);
    }
    CHECK(induced > suffixes / 20);
}

static void all_algorithms_equal_divsufsort_in_memory(void) {
    for (uint64_t seed = 0; seed < seeds(COMBINATIONS); seed += seed_step()) {
        subject self = make_subject(seed, 20000, 36000);
        recipe how = {.threads = 1 + seed % 3, .algorithm = SFX_ALGORITHM_DC3};
        check_first_build(&self, &how);
        how.algorithm = SFX_ALGORITHM_DOUBLING;
        check_same_bytes(&self, &how);
        how.algorithm = SFX_ALGORITHM_AUTO;
        check_same_bytes(&self, &how);
        how.tuning.whole_text = true;
        check_same_bytes(&self, &how);
        free_subject(&self);
    }
}

static void all_algorithms_are_exact_on_disk(void) {
    for (uint64_t seed = 0; seed < seeds(COMBINATIONS); seed += seed_step()) {
        subject self = make_subject(seed, 1, seed % 3 == 0 ? 300 : 8000);
        recipe how = any_shape(&self);
        check_first_build(&self, &how);
        how.tuning.whole_text = true;
        for (how.algorithm = SFX_ALGORITHM_AUTO; how.algorithm <= SFX_ALGORITHM_DC3;
             how.algorithm++) {
            force_fields(&how.tuning,
                         rng_next(&self.random) | 1U << SORTER_RECORDS |
                             (uint64_t)(seed % 4 != 0) << TEXT_WINDOW,
                         &self);
            how.threads = pick(&self.random, 1, MAX_THREADS);
            check_same_bytes(&self, &how);
        }
        free_subject(&self);
    }
}

/* DC3 takes another path for each length modulo 3, at each level of its recursion. */
static void dc3_is_exact_at_every_length(void) {
    for (uint64_t length = 1; length < 260; length += is_sanitized() ? 5 : 1) {
        subject self =
            make_subject(length % 2 == 0 ? SAMPLE_FIBONACCI : SAMPLE_ALL_EQUAL, length, length);
        check_first_build(&self, &(recipe){.threads = 1, .algorithm = SFX_ALGORITHM_DC3});
        free_subject(&self);
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(sorts_small_texts_as_brute_force_does),
        TEST_CASE(sorts_larger_texts_as_divsufsort_does),
        TEST_CASE(sorts_into_frames_of_full_size),
        TEST_CASE(is_exact_at_every_seam),
        TEST_CASE(bytes_do_not_depend_on_threads),
        TEST_CASE(bytes_do_not_depend_on_any_one_field),
        TEST_CASE(bytes_do_not_depend_on_fields_combined),
        TEST_CASE(runs_are_sorted_whatever_is_forced),
        TEST_CASE(induced_rows_equal_sorted_ones),
        TEST_CASE(all_algorithms_equal_divsufsort_in_memory),
        TEST_CASE(all_algorithms_are_exact_on_disk),
        TEST_CASE(dc3_is_exact_at_every_length),
    };
    return RUN_CASES(cases);
}
