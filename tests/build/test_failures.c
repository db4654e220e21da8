/* Whichever allocation or write fails, a build either gives the right index, or says why not and
 * leaves everything as it was. */
#include "build/tuning.h"
#include "tests/support/generate.h"
#include "tests/support/runner.h"

#include <inttypes.h>

/* A build survives the failure of a few steps. This many in a row lie past its last. */
enum { SUCCESSES_AT_THE_END = 10, LEAST_STEPS = 30, MOST_STEPS = 5000 };

typedef struct {
    sample input;
    sample old_input;
    sfx_build_options options;
    sfx_tuning tuning;
    test_path right; /* the index of `input` */
    test_path old;   /* the index of `old_input` */
    test_path parent;
    test_path index; /* alone in `parent` */
    test_path scratch;
    uint64_t reports_left; /* until the progress callback cancels */
} stage;

static sfx_status build(const stage *self, const sample *input, const char *index, uint64_t step,
                        sfx_error *error) {
    sfx_tuning tuning = self->tuning;
    tuning.failing_step = step;
    return sfx_build_tuned(index, input->paths, input->path_count, &self->options, &tuning, error);
}

static void set_up(stage *self, uint32_t threads, uint64_t flags) {
    *self = (stage){
        .input = sample_generate(SAMPLE_GAPPED, SFX_ALPHABET_DNA, 3000, 1),
        .old_input = sample_generate(SAMPLE_TINY, SFX_ALPHABET_DNA, 1, 2),
        .options = {.size = sizeof self->options, .flags = flags, .threads = threads, .shards = 2},
        .tuning = {.partition_records = 1000, .inverse_entries = 100},
        .right = path_in(temp_folder().text, "right"),
        .old = path_in(temp_folder().text, "old"),
        .parent = temp_folder(),
        .scratch = temp_folder()};
    self->index = path_in(self->parent.text, "index");
    sample_write(&self->input, temp_folder().text);
    sample_write(&self->old_input, temp_folder().text);
    REQUIRE(build(self, &self->input, self->right.text, 0, NULL) == SFX_OK);
    REQUIRE(build(self, &self->old_input, self->old.text, 0, NULL) == SFX_OK);
}

static void tear_down(stage *self) {
    sample_free(&self->input);
    sample_free(&self->old_input);
}

/* Builds once, over the old index under SFX_BUILD_FORCE, and checks what that leaves. */
static sfx_status attempt(stage *self, uint64_t step, uint64_t reports) {
    bool replacing = (self->options.flags & SFX_BUILD_FORCE) != 0;
    const char *index = self->index.text;
    if (!replacing) {
        remove_path(index);
    } else if (!same_files(index, self->old.text)) {
        self->reports_left = UINT64_MAX;
        REQUIRE(build(self, &self->old_input, index, 0, NULL) == SFX_OK);
    }
    uint64_t open_files = count_entries("/proc/self/fd");
    sfx_error error = {0};
    self->reports_left = reports;
    sfx_status status = build(self, &self->input, index, step, &error);
    test_context("step %" PRIu64 ", report %" PRIu64 ": %s", step, reports, error.message);
    if (status == SFX_OK) {
        CHECK(same_files(index, self->right.text));
    } else {
        CHECK(error.status == status && error.message[0] != '\0');
        CHECK(replacing ? same_files(index, self->old.text) : !path_exists(index));
    }
    CHECK_EQUAL(count_entries(self->parent.text), path_exists(index));
    CHECK_EQUAL(count_entries(self->scratch.text), 0);
    CHECK_EQUAL(count_entries("/proc/self/fd"), open_files);
    return status;
}

static void fail_every_step(stage *self) {
    uint64_t step = 0;
    for (int successes = 0; successes < SUCCESSES_AT_THE_END;) {
        REQUIRE(++step < MOST_STEPS);
        sfx_status status = attempt(self, step, 0);
        CHECK(status == SFX_OK || status == SFX_ERROR_SYSTEM || status == SFX_ERROR_MEMORY);
        successes = status == SFX_OK ? successes + 1 : 0;
    }
    CHECK(step > LEAST_STEPS);
}

static void failed_build_leaves_nothing(void) {
    stage self;
    set_up(&self, 1, 0);
    fail_every_step(&self);
    tear_down(&self);
}

static void failure_on_any_thread_leaves_no_scratch(void) {
    stage self;
    set_up(&self, 3, 0);
    self.options.scratch = self.scratch.text;
    fail_every_step(&self);
    tear_down(&self);
}

static void failed_replacement_keeps_the_old_index(void) {
    stage self;
    set_up(&self, 2, SFX_BUILD_FORCE);
    fail_every_step(&self);
    tear_down(&self);
}

/* A round of doubling, then DC3, with every sorter and spool on disk. */
static void failure_on_disk_leaves_no_scratch(void) {
    stage self;
    set_up(&self, 1, 0);
    sample_free(&self.input);
    self.input = sample_generate(SAMPLE_PERIODIC, SFX_ALPHABET_DNA, 150, 2);
    sample_write(&self.input, temp_folder().text);
    remove_path(self.right.text);
    REQUIRE(build(&self, &self.input, self.right.text, 0, NULL) == SFX_OK);
    self.options.scratch = self.scratch.text;
    self.tuning = (sfx_tuning){.whole_text = true,
                               .sorter_records = 90,
                               .fan_out = 4,
                               .text_window = 64,
                               .doubling_rounds = 2};
    fail_every_step(&self);
    tear_down(&self);
}

static int count_down(void *context, const char *phase, uint64_t done, uint64_t total) {
    stage *self = context;
    (void)phase;
    (void)done;
    (void)total;
    return --self->reports_left == 0;
}

static void cancelled_build_keeps_the_old_index(void) {
    stage self;
    set_up(&self, 2, SFX_BUILD_FORCE);
    self.options.progress = count_down;
    self.options.context = &self;
    uint64_t reports = 1;
    sfx_status status;
    while ((status = attempt(&self, 0, reports)) == SFX_CANCELLED) {
        REQUIRE(++reports < MOST_STEPS);
    }
    CHECK_EQUAL(status, SFX_OK);
    CHECK(reports > 1);
    tear_down(&self);
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(failed_build_leaves_nothing),
        TEST_CASE(failure_on_any_thread_leaves_no_scratch),
        TEST_CASE(failed_replacement_keeps_the_old_index),
        TEST_CASE(failure_on_disk_leaves_no_scratch),
        TEST_CASE(cancelled_build_keeps_the_old_index),
    };
    return RUN_CASES(cases);
}
