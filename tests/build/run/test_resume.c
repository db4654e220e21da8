/* A build that is killed resumes, and never from work that is stale or damaged. */
#include "build/writers/shards/shard_file.h"
#include "io/base/bits.h"
#include "tests/support/image.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"
#include "tests/support/trial.h"

#include <glob.h>
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SHARDS = 5, KILLS_PER_PATH = 50 };

static void kill_self(void) {
    raise(SIGKILL);
}

/* Builds in a child that is killed at this step. False if the build had fewer steps. */
static bool killed_at(trial *self, uint64_t step, uint32_t threads) {
    pid_t child = fork();
    REQUIRE(child >= 0);
    if (child == 0) {
        self->options.threads = threads;
        self->tuning.failing_step = step;
        self->tuning.on_failing_step = kill_self;
        _exit((int)trial_build(self));
    }
    int status = 0;
    REQUIRE(waitpid(child, &status, 0) == child);
    CHECK(WIFSIGNALED(status) ? WTERMSIG(status) == SIGKILL : WEXITSTATUS(status) == SFX_OK);
    return WIFSIGNALED(status);
}

static uint64_t count_steps(trial *self) {
    uint64_t steps = 0;
    for (uint64_t stride = 1 << 11; stride > 0; stride /= 2) {
        trial_reset(self);
        steps += killed_at(self, steps + stride, 1) ? stride : 0;
    }
    return steps;
}

/* Kills a build, and often its rerun too. Returns how many were killed. */
static uint64_t kill_and_resume(trial *self, uint64_t step, rng *random) {
    uint64_t kills = 0;
    trial_reset(self);
    for (; killed_at(self, step, 1 + (uint32_t)rng_below(random, 3));
         step = 1 + rng_below(random, 4 * step)) {
        kills++;
        CHECK(trial_is_untouched(self) || same_files(self->index.text, self->right.text));
        if (kills == 2) {
            CHECK_EQUAL(trial_build(self), SFX_OK);
            break;
        }
    }
    trial_check_finished(self);
    return kills;
}

static void survives_seeded_kills(void) {
    rng random = {1};
    for (trial_path path = 0; path < TRIAL_PATHS; path++) {
        trial self;
        trial_open(&self, path, SHARDS);
        self.tuning.background_marks = path == TRIAL_SAMPLE;
        uint64_t steps = count_steps(&self);
        for (uint64_t kills = 0, round = 0; kills < KILLS_PER_PATH / (is_sanitized() ? 2 : 1);
             round++) {
            /* The last steps publish and clean up. */
            uint64_t step = round < 12 ? steps - round : 1 + rng_below(&random, steps);
            self.options.flags ^= SFX_BUILD_FORCE * rng_below(&random, 2);
            test_context("path %d, step %" PRIu64 " of %" PRIu64, path, step, steps);
            kills += kill_and_resume(&self, step, &random);
        }
        trial_close(&self);
    }
}

static int stop_at_phase(void *wanted, const char *phase, uint64_t done, uint64_t total) {
    (void)done;
    (void)total;
    return strcmp(phase, wanted) == 0;
}

static void stop_before(trial *self, const char *phase) {
    trial_reset(self);
    self->options.progress = stop_at_phase;
    self->options.context = (void *)phase;
    REQUIRE(trial_build(self) == SFX_CANCELLED);
    self->options.progress = NULL;
}

static void finish(trial *self, uint64_t reused) {
    CHECK_EQUAL(trial_build(self), SFX_OK);
    CHECK_EQUAL(self->report.shards_reused, reused);
    trial_check_finished(self);
}

static void finished_work_is_not_redone(void) {
    static const struct {
        trial_path path;
        const char *stop, *skipped, *redone;
        uint64_t reused;
    } cases[] = {{TRIAL_SAMPLE, "sort", "sample", "sort", 0},
                 {TRIAL_SAMPLE, "join", "sort", "join", SHARDS},
                 {TRIAL_ON_DISK, "refine", "seed", "refine", 0},
                 {TRIAL_ON_DISK, "write", "lcp", "write", 0},
                 {TRIAL_ON_DISK, "publish", "write", "publish", SHARDS}};
    for (size_t i = 0; i < SFX_COUNT_OF(cases); i++) {
        test_context("stopped before %s", cases[i].stop);
        trial self;
        trial_open(&self, cases[i].path, SHARDS);
        stop_before(&self, cases[i].stop);
        self.options.memory *= 2;
        self.options.scratch = NULL;
        finish(&self, cases[i].reused);
        CHECK(!trial_ran(&self, cases[i].skipped) && trial_ran(&self, cases[i].redone));
        trial_close(&self);
    }
}

typedef struct {
    uint64_t begun;
    uint64_t stop; /* the round that is cancelled, or 0 */
} rounds;

static void count_round(void *context, sfx_log_level level, const char *message) {
    (void)level;
    ((rounds *)context)->begun += strncmp(message, "doubling:", strlen("doubling:")) == 0;
}

static int stop_in_round(void *context, const char *phase, uint64_t done, uint64_t total) {
    (void)phase;
    (void)done;
    (void)total;
    const rounds *self = context;
    return self->stop != 0 && self->begun == self->stop;
}

/* The rerun goes on doubling, though it asks for no algorithm. */
static void finished_rounds_are_not_redone(void) {
    trial self;
    trial_open(&self, TRIAL_DOUBLING, SHARDS);
    rounds all = {0};
    rounds stopped = {.stop = 2};
    rounds resumed = {0};
    self.options.log = count_round;
    self.options.progress = stop_in_round;
    self.options.context = &all;
    finish(&self, 0);
    trial_reset(&self);
    self.options.context = &stopped;
    CHECK_EQUAL(trial_build(&self), SFX_CANCELLED);
    self.options.algorithm = SFX_ALGORITHM_AUTO;
    self.tuning.whole_text = true;
    self.options.context = &resumed;
    finish(&self, 0);
    CHECK_EQUAL(resumed.begun, all.begun - 1);
    trial_close(&self);
}

/* The same name, size and time of change: only the bytes tell. */
static void changed_input_starts_afresh(void) {
    trial self;
    trial_open(&self, TRIAL_SAMPLE, SHARDS);
    const char *path = self.input.paths[0];
    uint64_t size = 0;
    uint8_t *bytes = read_file(path, &size);
    uint8_t *letter = memchr(bytes + size / 2, 'A', size / 2);
    REQUIRE(letter != NULL);
    *letter = 'C';
    write_file(path, bytes, size);
    stop_before(&self, "join");
    *letter = 'A';
    write_file(path, bytes, size);
    finish(&self, 0);
    free(bytes);
    trial_close(&self);
}

static void changed_options_start_afresh(void) {
    trial self;
    trial_open(&self, TRIAL_SAMPLE, SHARDS);
    const sfx_build_options right = self.options;
    sfx_build_options others[] = {right, right, right, right, right};
    others[0].shards++;
    others[1].alphabet = SFX_ALPHABET_LETTERS;
    others[2].flags = SFX_BUILD_SKIP_MASKED;
    others[3].flags = SFX_BUILD_NO_VERIFY;
    others[4].flags = SFX_BUILD_DOCUMENTS;
    for (size_t i = 0; i < SFX_COUNT_OF(others); i++) {
        test_context("options %zu", i);
        self.options = others[i];
        stop_before(&self, "publish");
        self.options = right;
        finish(&self, 0);
    }
    trial_close(&self);
}

static void a_mistake_or_a_dry_run_loses_nothing(void) {
    trial self;
    trial_open(&self, TRIAL_SAMPLE, SHARDS);
    stop_before(&self, "join");
    test_path bad = path_in(temp_folder().text, "bad.fa");
    const char *good = self.input.paths[0];
    self.input.paths[0] = bad.text;
    CHECK_EQUAL(trial_build(&self), SFX_ERROR_SYSTEM);
    write_string(bad.text, ">a\nAC7T\n");
    CHECK_EQUAL(trial_build(&self), SFX_ERROR_INPUT);
    write_string(bad.text, ">a\nACGT\n");
    self.options.flags = SFX_BUILD_DRY_RUN;
    CHECK_EQUAL(trial_build(&self), SFX_OK);
    self.options.flags = 0;
    self.input.paths[0] = good;
    finish(&self, SHARDS);
    trial_close(&self);
}

/* Builds are repeatable, so the old index can have the new one's manifest. */
static void a_damaged_twin_is_replaced(void) {
    trial self;
    trial_open(&self, TRIAL_SAMPLE, 2);
    self.options.flags = SFX_BUILD_FORCE;
    remove_path(self.old.text);
    copy_folder(self.right.text, self.old.text);
    write_string(path_in(self.old.text, "shard-00001").text, "damage");
    uint64_t steps = count_steps(&self);
    for (uint64_t step = steps - 12; step <= steps; step++) {
        trial_reset(&self);
        CHECK(killed_at(&self, step, 1));
        CHECK_EQUAL(trial_build(&self), SFX_OK);
        trial_check_finished(&self);
    }
    trial_close(&self);
}

static void damage(const char *path, uint64_t how, rng *random) {
    uint64_t size = 0;
    uint8_t *bytes = read_file(path, &size);
    uint64_t at = rng_below(random, size + (size == 0));
    bytes[at] ^= (uint8_t)(1 << rng_below(random, 8));
    write_file(path, bytes, how == 0 ? size : at);
    if (how == 2) {
        remove_path(path);
    }
    free(bytes);
}

/* Flips a bit of, shortens, and removes each file in turn. Unverified, so nothing else would tell.
 */
static void damage_each_file(trial_path path, const char *phase) {
    rng random = {2};
    trial self;
    trial_open(&self, path, 2);
    self.options.flags |= SFX_BUILD_NO_VERIFY;
    REQUIRE(trial_build(&self) == SFX_OK);
    remove_path(self.right.text);
    copy_folder(self.index.text, self.right.text);
    stop_before(&self, phase);
    glob_t files;
    REQUIRE(glob(path_in(self.partial.text, "*/*").text, 0, NULL, &files) == 0);
    for (uint64_t i = 0; i < 3 * files.gl_pathc; i += is_sanitized() ? 2 : 1) {
        test_context("before %s: %s, way %" PRIu64, phase, files.gl_pathv[i / 3], i % 3);
        stop_before(&self, phase);
        damage(files.gl_pathv[i / 3], i % 3, &random);
        CHECK_EQUAL(trial_build(&self), SFX_OK);
        trial_check_finished(&self);
    }
    globfree(&files);
    trial_close(&self);
}

static void damaged_work_is_redone(void) {
    damage_each_file(TRIAL_SAMPLE, "sort");
    damage_each_file(TRIAL_SAMPLE_DC3, "publish");
    damage_each_file(TRIAL_ON_DISK, "dc3");
    damage_each_file(TRIAL_DOUBLING, "lcp");
    damage_each_file(TRIAL_ON_DISK, "write");
}

/* Makes a shard's state say what it would if an LCP were wrong. */
static void falsify_receipt(const char *path) {
    image state = {.count = 1};
    image_file *file = &state.files[0];
    file->bytes = read_file(path, &file->size);
    sfx_section sections[SFX_MAX_SECTIONS];
    for (uint64_t i = image_directory(file->bytes, file->size, sections); i-- > 0;) {
        if (memcmp(sections[i].tag, SFX_TAG_PARTIAL_CHECK, sizeof sections[i].tag) == 0) {
            file->bytes[sections[i].offset + offsetof(sfx_partial_check, induction.own.lcps)] ^= 1;
        }
    }
    image_mend(&state);
    write_file(path, file->bytes, file->size);
    image_free(&state);
}

static void a_failed_verdict_publishes_and_reuses_nothing(void) {
    for (trial_path path = TRIAL_SAMPLE; path < TRIAL_PATHS; path++) {
        trial self;
        trial_open(&self, path, 2);
        stop_before(&self, "join");
        falsify_receipt(path_in(self.partial.text, "state/shard-00001").text);
        CHECK_EQUAL(trial_build(&self), SFX_ERROR_INDEX);
        CHECK_CONTAINS(self.error.message, "fail verification; no row is wrong");
        CHECK(trial_is_untouched(&self));
        finish(&self, 0);
        trial_close(&self);
    }
}

/* Stands for a build that is suspended before a phase, and whose lease a second build then takes.
 */
static struct {
    trial *build;
    const char *phase;
} suspension;

static int take_over(void *context, const char *phase, uint64_t done, uint64_t total) {
    (void)context;
    (void)done;
    (void)total;
    if (suspension.phase == NULL || strcmp(phase, suspension.phase) != 0) {
        return 0;
    }
    suspension.phase = NULL;
    trial second = *suspension.build;
    remove_path(second.partial.text);
    second.options.progress = NULL;
    for (second.options.stage = SFX_STAGE_PREPARE; second.options.stage < SFX_STAGE_FINISH;
         second.options.stage++) {
        CHECK_EQUAL(trial_build(&second), SFX_OK);
    }
    return 0;
}

static void a_build_that_was_taken_over_touches_nothing(void) {
    static const char *const phases[] = {"plan", "sample", "sort", "join", "publish"};
    trial self;
    trial_open(&self, TRIAL_SAMPLE, SHARDS);
    for (size_t i = 0; i < SFX_COUNT_OF(phases); i++) {
        test_context("before %s", phases[i]);
        trial_reset(&self);
        suspension.build = &self;
        suspension.phase = phases[i];
        self.options.progress = take_over;
        CHECK_EQUAL(trial_build(&self), SFX_ERROR_INPUT);
        CHECK_CONTAINS(self.error.message, "taken over");
        finish(&self, SHARDS);
    }
    trial_close(&self);
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(survives_seeded_kills),
        TEST_CASE(a_damaged_twin_is_replaced),
        TEST_CASE(finished_work_is_not_redone),
        TEST_CASE(finished_rounds_are_not_redone),
        TEST_CASE(changed_input_starts_afresh),
        TEST_CASE(changed_options_start_afresh),
        TEST_CASE(a_mistake_or_a_dry_run_loses_nothing),
        TEST_CASE(a_build_that_was_taken_over_touches_nothing),
        TEST_CASE(damaged_work_is_redone),
        TEST_CASE(a_failed_verdict_publishes_and_reuses_nothing),
    };
    return RUN_CASES(cases);
}
