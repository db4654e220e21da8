/* Whichever allocation, write, sync or rename fails, a build either gives the right index, or says
 * why not and leaves the old one. A rerun then finishes it. */
#include "tests/support/runner.h"
#include "tests/support/trial.h"

#include <inttypes.h>

enum { LEAST_STEPS = 30, MOST_STEPS = 5000 };

/* The hook takes no context. */
static bool step_was_reached;

static void note_step(void) {
    step_was_reached = true;
}

static void check_outcome_and_rerun(trial *self, sfx_status status, uint64_t open_files) {
    CHECK_EQUAL(count_entries(self->scratch.text), 0);
    CHECK_EQUAL(count_entries("/proc/self/fd"), open_files);
    if (status != SFX_OK) {
        CHECK(self->error.status == status && self->error.message[0] != '\0');
        CHECK(trial_is_untouched(self));
        CHECK_EQUAL(trial_build(self), SFX_OK);
    }
    trial_check_finished(self);
}

static void fail_every_step(trial_path path, uint32_t threads, uint64_t flags) {
    trial self;
    trial_open(&self, path, 2);
    self.options.threads = threads;
    self.options.flags |= flags;
    self.tuning.background_marks = threads > 1;
    self.tuning.on_failing_step = note_step;
    uint64_t open_files = count_entries("/proc/self/fd");
    /* The paths on disk have many steps of each kind. */
    uint64_t stride =
        (uint64_t)(path >= TRIAL_DOUBLING && seed_factor() == 1 ? 3 : 1) + (is_sanitized() ? 2 : 0);
    uint64_t step = 0;
    do {
        step += stride;
        REQUIRE(step < MOST_STEPS);
        trial_reset(&self);
        step_was_reached = false;
        self.tuning.failing_step = step;
        sfx_status status = trial_build(&self);
        self.tuning.failing_step = 0;
        test_context("step %" PRIu64 ": %s", step, self.error.message);
        CHECK(status == SFX_OK || status == SFX_ERROR_SYSTEM || status == SFX_ERROR_MEMORY);
        check_outcome_and_rerun(&self, status, open_files);
    } while (step_was_reached);
    CHECK(step > LEAST_STEPS);
    trial_close(&self);
}

static void every_failure_with_a_sample(void) {
    fail_every_step(TRIAL_SAMPLE, 3, SFX_BUILD_FORCE);
}

static void every_failure_with_dc3_on_the_sample(void) {
    fail_every_step(TRIAL_SAMPLE_DC3, 1, 0);
}

static void every_failure_in_doubling(void) {
    fail_every_step(TRIAL_DOUBLING, 2, 0);
}

static void every_failure_on_disk(void) {
    fail_every_step(TRIAL_ON_DISK, 1, 0);
}

static int count_down(void *context, const char *phase, uint64_t done, uint64_t total) {
    (void)phase;
    (void)done;
    (void)total;
    return --*(uint64_t *)context == 0;
}

static void cancel_at_reports(trial_path path, uint64_t stride) {
    trial self;
    trial_open(&self, path, 2);
    uint64_t open_files = count_entries("/proc/self/fd");
    uint64_t left = 0;
    self.options.threads = 2;
    self.options.flags |= SFX_BUILD_FORCE;
    self.options.progress = count_down;
    self.options.context = &left;
    self.tuning.polls_eagerly = true;
    sfx_status status = SFX_CANCELLED;
    uint64_t report = 1;
    for (; status == SFX_CANCELLED; report += stride) {
        REQUIRE(report < MOST_STEPS);
        trial_reset(&self);
        left = report;
        status = trial_build(&self);
        left = UINT64_MAX;
        test_context("report %" PRIu64 ": %s", report, self.error.message);
        check_outcome_and_rerun(&self, status, open_files);
    }
    CHECK_EQUAL(status, SFX_OK);
    CHECK(report > 10);
    trial_close(&self);
}

static void cancelled_build_keeps_the_old_index(void) {
    cancel_at_reports(TRIAL_SAMPLE, 1);
    cancel_at_reports(TRIAL_ON_DISK, is_sanitized() ? 31 : 11);
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(every_failure_with_a_sample),
        TEST_CASE(every_failure_with_dc3_on_the_sample),
        TEST_CASE(every_failure_in_doubling),
        TEST_CASE(every_failure_on_disk),
        TEST_CASE(cancelled_build_keeps_the_old_index),
    };
    return RUN_CASES(cases);
}
