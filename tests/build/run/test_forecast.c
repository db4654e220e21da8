/* The planner: its choice of path, its forecasts, and its refusal of a disk that is too small. */
#include "build/tuning.h"
#include "io/base/bits.h"
#include "io/base/folder.h"
#include "tests/support/generate.h"
#include "tests/support/runner.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    sample input;
    test_path folder;
    test_path index;
    sfx_build_options options;
    sfx_tuning tuning;
    sfx_error error;
    bool sorted;
} trial;

static int note_sorting(void *context, const char *phase, uint64_t done, uint64_t total) {
    (void)done;
    (void)total;
    ((trial *)context)->sorted |= strcmp(phase, "read") != 0 && strcmp(phase, "plan") != 0;
    return 0;
}

static void start_trial(trial *self, sample input) {
    *self = (trial){.input = input, .folder = temp_folder()};
    self->index = path_in(self->folder.text, "index");
    sample_write(&self->input, self->folder.text);
    self->options = (sfx_build_options){.size = sizeof self->options,
                                        .threads = 2,
                                        .alphabet = input.alphabet,
                                        .progress = note_sorting,
                                        .context = self};
}

static void end_trial(trial *self) {
    remove_path(self->folder.text);
    sample_free(&self->input);
}

static sfx_status run(trial *self, uint64_t flags, sfx_build_report *report) {
    *report = (sfx_build_report){.size = sizeof *report};
    self->options.flags = flags;
    self->options.report = report;
    self->sorted = false;
    remove_path(self->index.text);
    return sfx_build_tuned(self->index.text, self->input.paths, self->input.path_count,
                           &self->options, &self->tuning, &self->error);
}

static sfx_build_report check_forecast(trial *self) {
    sfx_build_report forecast;
    sfx_build_report real;
    REQUIRE(run(self, SFX_BUILD_DRY_RUN, &forecast) == SFX_OK);
    CHECK(!self->sorted && !path_exists(self->index.text));
    REQUIRE(run(self, 0, &real) == SFX_OK);
    CHECK_STRING(real.path, forecast.path);
    CHECK(real.peak_scratch <= forecast.forecast_scratch);
    CHECK(real.index_bytes <= forecast.forecast_index);
    return real;
}

/* With the least memory, everything that can be on disk is. */
static void every_path_stays_within_its_forecast(void) {
    for (uint64_t seed = 0; seed < UINT64_C(4) * SAMPLE_KINDS; seed += is_sanitized() ? 5 : 1) {
        trial self;
        test_context("seed %" PRIu64, seed);
        start_trial(&self, sample_generate((sample_kind)(seed / 4),
                                           seed % 3 == 0 ? SFX_ALPHABET_PROTEIN : SFX_ALPHABET_DNA,
                                           30000, seed));
        self.options.algorithm = (sfx_algorithm)(seed % 4 % 3);
        self.tuning =
            (sfx_tuning){.sorter_records = 4000, .text_window = 4000, .whole_text = seed % 4 == 3};
        CHECK_STRING(check_forecast(&self).path, seed % 4 == 0 ? "sample" : "whole text");
        end_trial(&self);
    }
}

/* A census needs some millions of suffixes. */
static void a_census_tells_repetitive_from_random(void) {
    static const sample_kind kinds[] = {SAMPLE_RANDOM, SAMPLE_MUTATED};
    sfx_build_report forecasts[2];
    for (size_t i = 0; i < SFX_COUNT_OF(kinds); i++) {
        trial self;
        start_trial(&self, sample_generate(kinds[i], SFX_ALPHABET_DNA, 3000000, 1));
        if (!is_sanitized()) {
            check_forecast(&self);
        }
        self.options.algorithm = SFX_ALGORITHM_DC3;
        self.options.memory = SFX_MIN_MEMORY;
        REQUIRE(run(&self, SFX_BUILD_DRY_RUN, &forecasts[i]) == SFX_OK);
        end_trial(&self);
    }
    CHECK(forecasts[0].forecast_index < 6 * forecasts[0].suffixes + forecasts[0].suffixes / 5);
    CHECK(forecasts[0].forecast_scratch < 30 * forecasts[0].suffixes);
    CHECK(forecasts[1].forecast_scratch > 40 * forecasts[1].suffixes);
}

static void a_dense_sample_that_does_not_fit_is_given_up(void) {
    trial self;
    start_trial(&self, sample_generate(SAMPLE_FIBONACCI, SFX_ALPHABET_DNA, 15000000, 1));
    sfx_build_report report;
    REQUIRE(run(&self, SFX_BUILD_DRY_RUN, &report) == SFX_OK);
    CHECK_STRING(report.path, "sample");
    self.options.memory = SFX_MIN_MEMORY;
    REQUIRE(run(&self, SFX_BUILD_DRY_RUN, &report) == SFX_OK);
    CHECK_STRING(report.path, "whole text");
    CHECK(report.forecast_memory <= SFX_MIN_MEMORY);
    end_trial(&self);
}

static void too_little_disk_is_refused_before_sorting(void) {
    trial self;
    sfx_build_report report;
    start_trial(&self, sample_generate(SAMPLE_RANDOM, SFX_ALPHABET_DNA, 50000, 1));
    for (sfx_algorithm algorithm = SFX_ALGORITHM_AUTO; algorithm <= SFX_ALGORITHM_DC3;
         algorithm++) {
        self.options.algorithm = algorithm;
        self.tuning.free_disk = 200000;
        CHECK_EQUAL(run(&self, 0, &report), SFX_ERROR_SYSTEM);
        CHECK_CONTAINS(self.error.message, "too little disk");
        CHECK(!self.sorted);
        CHECK_EQUAL(count_entries(self.folder.text), 1);
        CHECK_EQUAL(run(&self, SFX_BUILD_DRY_RUN, &report), SFX_OK);
        self.tuning.free_disk = 2 * (report.forecast_index + report.forecast_scratch);
        CHECK_EQUAL(run(&self, 0, &report), SFX_OK);
    }
    end_trial(&self);
}

/* The seed sorts 16 bytes a suffix there. */
static void a_scratch_disk_must_hold_the_seed(void) {
    trial self;
    sfx_build_report report;
    start_trial(&self, sample_generate(SAMPLE_RANDOM, SFX_ALPHABET_DNA, 3000000, 1));
    self.options.memory = SFX_MIN_MEMORY;
    self.tuning.whole_text = true;
    REQUIRE(run(&self, SFX_BUILD_DRY_RUN, &report) == SFX_OK);
    self.tuning.free_scratch_disk = report.forecast_scratch - 1;
    CHECK(self.tuning.free_scratch_disk > 16 * report.suffixes);
    CHECK_EQUAL(run(&self, 0, &report), SFX_ERROR_SYSTEM);
    CHECK_CONTAINS(self.error.message, "too little disk: scratch may take");
    CHECK(!self.sorted);
    end_trial(&self);
}

static int stop_at_publish(void *context, const char *phase, uint64_t done, uint64_t total) {
    (void)context;
    (void)done;
    (void)total;
    return strcmp(phase, "publish") == 0;
}

static void the_state_of_many_shards_counts_against_the_disk(void) {
    for (sfx_alphabet alphabet = SFX_ALPHABET_DNA; alphabet <= SFX_ALPHABET_RAW; alphabet++) {
        test_context("%s", sfx_alphabet_name(alphabet));
        trial self;
        sfx_build_report report;
        start_trial(&self, sample_generate(SAMPLE_RANDOM, alphabet, 5000, 1));
        self.options.shards = 50;
        self.options.progress = stop_at_publish;
        REQUIRE(run(&self, 0, &report) == SFX_CANCELLED);
        test_path partial = path_in(self.folder.text, "index.partial");
        uint64_t state = sfx_folder_size(path_in(partial.text, "state").text);
        CHECK(state > 0);
        remove_path(partial.text);
        self.tuning.free_disk = state;
        CHECK_EQUAL(run(&self, 0, &report), SFX_ERROR_SYSTEM);
        CHECK_CONTAINS(self.error.message, "too little disk");
        end_trial(&self);
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(every_path_stays_within_its_forecast),
        TEST_CASE(a_census_tells_repetitive_from_random),
        TEST_CASE(a_dense_sample_that_does_not_fit_is_given_up),
        TEST_CASE(too_little_disk_is_refused_before_sorting),
        TEST_CASE(a_scratch_disk_must_hold_the_seed),
        TEST_CASE(the_state_of_many_shards_counts_against_the_disk),
    };
    return RUN_CASES(cases);
}
