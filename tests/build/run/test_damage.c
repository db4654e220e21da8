/* Whatever is damaged on the way from the input to the published index, and whenever, a build ends
 * in the right index, or in an error from which a rerun recovers. */
#include "io/base/folder.h"
#include "io/format/frame.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"
#include "tests/support/trial.h"

#include <fcntl.h>
#include <glob.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { SHARDS = 2, MOST_FILES = 256, LOST_BLOCK = 4096 };

/* The hooks take no context. One file is damaged once, at a step or at the start of a phase. */
static struct {
    const trial *build;
    rng random;
    _Atomic uint64_t steps;
    uint64_t step;  /* 0 for none */
    uint64_t phase; /* among those that have begun, from 1; 0 for none */
    uint64_t phases;
    const char *current;
    uint64_t file; /* among those that are there; modulo their number at a step */
    bool drops_block;
    bool stops; /* the run is cancelled after the damage */
    bool done;
    test_path damaged;
} fault;

/* The files of the build that hold something. Those without a name are found by their descriptors.
 */
static uint64_t list_files(test_path *files) {
    const test_path patterns[] = {path_in(fault.build->partial.text, "*/*"),
                                  path_in(fault.build->scratch.text, "*/*"),
                                  {"/proc/self/fd/*"}};
    uint64_t count = 0;
    for (size_t i = 0; i < SFX_COUNT_OF(patterns); i++) {
        glob_t found = {0};
        glob(patterns[i].text, 0, NULL, &found);
        for (size_t k = 0; k < found.gl_pathc && count < MOST_FILES; k++) {
            test_path target = {""};
            const char *path = found.gl_pathv[k];
            bool is_link = readlink(path, target.text, sizeof target.text - 1) > 0;
            if ((!is_link || strstr(target.text, "/scratch-") != NULL) &&
                sfx_status_of(path).regular && sfx_status_of(path).size > 0) {
                snprintf(files[count++].text, sizeof files->text, "%s", path);
            }
        }
        globfree(&found);
    }
    return count;
}

/* Another thread may remove the file meanwhile. */
static void damage(const test_path *path) {
    uint8_t bytes[LOST_BLOCK] = {0};
    uint64_t size = sfx_status_of(path->text).size;
    uint64_t at = rng_below(&fault.random, size + (size == 0));
    uint64_t count = 1;
    int file = open(path->text, O_RDWR);
    if (fault.drops_block) {
        at -= at % LOST_BLOCK;
        count = sfx_min(LOST_BLOCK, size - at);
    } else if (pread(file, bytes, 1, (off_t)at) == 1) {
        bytes[0] ^= (uint8_t)(1 << rng_below(&fault.random, 8));
    }
    fault.done = pwrite(file, bytes, count, (off_t)at) > 0;
    fault.damaged = *path;
    close(file);
}

static void strike(bool wraps) {
    static test_path files[MOST_FILES];
    uint64_t count = list_files(files);
    if (wraps ? count > 0 : fault.file < count) {
        damage(&files[fault.file % count]);
    }
}

static void at_step(void) {
    if (++fault.steps == fault.step) {
        strike(true);
    }
}

static int at_progress(void *context, const char *phase, uint64_t done, uint64_t total) {
    (void)context;
    (void)done;
    (void)total;
    if (fault.current == NULL || strcmp(phase, fault.current) != 0) {
        fault.current = phase;
        if (++fault.phases == fault.phase) {
            strike(false);
        }
    }
    return fault.stops && fault.done;
}

/* Returns whether the run with the fault failed. */
static bool run_with_fault(trial *self) {
    trial_reset(self);
    fault.build = self;
    fault.steps = fault.phases = 0;
    fault.current = NULL;
    fault.done = false;
    self->tuning.on_step = at_step;
    self->options.progress = at_progress;
    sfx_status status = trial_build(self);
    self->tuning.on_step = NULL;
    self->options.progress = NULL;
    test_context("step %" PRIu64 ", phase %" PRIu64 ", %s: %s", fault.step, fault.phase,
                 fault.damaged.text, self->error.message);
    if (status != SFX_OK) {
        CHECK(fault.done && trial_is_untouched(self));
        CHECK(status == SFX_CANCELLED || strstr(self->error.message, " again") != NULL);
        CHECK_EQUAL(trial_build(self), SFX_OK);
    }
    trial_check_finished(self);
    return status != SFX_OK;
}

static void damage_each_file_at_each_phase(trial *self, bool stops) {
    fault.step = 0;
    fault.stops = stops;
    uint64_t faults = 0;
    for (fault.phase = 1; fault.phase <= fault.phases || fault.phase == 1; fault.phase++) {
        uint64_t phases = fault.phases;
        uint64_t attempt = 0;
        do {
            fault.file = attempt / 2;
            fault.drops_block = attempt++ % 2 == 1;
            run_with_fault(self);
            phases = sfx_max(phases, fault.phases);
        } while (fault.done && ++faults > 0);
        fault.phases = phases;
    }
    CHECK(faults > 30);
}

static int count_steps_before(void *wanted, const char *phase, uint64_t done, uint64_t total) {
    (void)done;
    (void)total;
    fault.step = fault.step == 0 && strcmp(phase, wanted) == 0 ? fault.steps : fault.step;
    return 0;
}

/* Publishing reads each file for the last time, so the steps are those before some phase. */
static void damage_at_seeded_steps(trial *self, const char *phase, uint64_t count) {
    trial_reset(self);
    fault.steps = fault.step = fault.phase = 0;
    fault.stops = false;
    self->tuning.on_step = at_step;
    self->options.progress = count_steps_before;
    self->options.context = (void *)phase;
    REQUIRE(trial_build(self) == SFX_OK);
    uint64_t steps = fault.step;
    uint64_t errors = 0;
    for (uint64_t i = 0; i < count; i++) {
        fault.step = 1 + (i * steps + rng_below(&fault.random, steps)) / count;
        fault.file = rng_next(&fault.random);
        fault.drops_block = rng_one_in(&fault.random, 2);
        errors += run_with_fault(self);
    }
    CHECK(errors > count / 4);
}

static void damaged_files_never_make_a_wrong_index(void) {
    for (trial_path path = 0; path < TRIAL_PATHS; path++) {
        trial self;
        trial_open(&self, path, SHARDS);
        fault.random = (rng){path + 1};
        if (is_sanitized() && path == TRIAL_DOUBLING) {
            trial_close(&self);
            continue;
        }
        damage_each_file_at_each_phase(&self, false);
        if (!is_sanitized()) {
            damage_each_file_at_each_phase(&self, true);
        }
        uint64_t steps = (path == TRIAL_ON_DISK ? 200 : 100) * seed_factor();
        damage_at_seeded_steps(&self, "publish", is_sanitized() ? steps / 4 : steps);
        trial_close(&self);
    }
}

/* So many records and gaps that their tables go through scratch files while they are read. */
static void damaged_tables_never_make_a_wrong_index(void) {
    trial self;
    trial_open(&self, TRIAL_SAMPLE, SHARDS);
    sample_free(&self.input);
    self.input = (sample){.alphabet = SFX_ALPHABET_DNA};
    for (uint64_t i = 0; i < 17000; i++) {
        sample_add_string(&self.input, i % 2 == 0 ? "NARYKMSWNC" : "GNNT");
    }
    sample_write(&self.input, temp_folder().text);
    self.tuning = (sfx_tuning){0};
    REQUIRE(trial_build(&self) == SFX_OK);
    remove_path(self.right.text);
    copy_folder(self.index.text, self.right.text);
    fault.random = (rng){1};
    damage_at_seeded_steps(&self, "plan", 24 * seed_factor());
    trial_close(&self);
}

/* One bit of memory flips, in the text or in the frame that has a rank. */
static struct {
    sfx_tamper_point point;
    uint64_t first_rank;
    uint64_t bit;
} flip;

static void flip_bit(sfx_tamper_point point, uint64_t first_rank, void *memory) {
    if (point == flip.point && first_rank == flip.first_rank) {
        ((uint8_t *)memory)[flip.bit / 8] ^= (uint8_t)(1 << flip.bit % 8);
    }
}

static void fails_with(trial *self, const char *message) {
    trial_reset(self);
    self->tuning.tamper = flip_bit;
    CHECK_EQUAL(trial_build(self), SFX_ERROR_INDEX);
    CHECK_CONTAINS(self->error.message, message);
    CHECK(trial_is_untouched(self));
    self->tuning.tamper = NULL;
    CHECK_EQUAL(trial_build(self), SFX_OK);
    trial_check_finished(self);
}

static void a_text_that_changes_in_memory_is_not_published(void) {
    trial self;
    trial_open(&self, TRIAL_SAMPLE, SHARDS);
    flip.point = SFX_TAMPER_TEXT;
    flip.first_rank = 0;
    flip.bit = 100;
    fails_with(&self, "the text changed while it was in use");
    trial_close(&self);
}

/* Induction does not look at heads, so only the comparison with the text can tell. */
static void rows_that_do_not_fit_the_text_are_not_published(void) {
    trial self;
    trial_open(&self, TRIAL_ON_DISK, SHARDS);
    flip.point = SFX_TAMPER_HEADS;
    flip.first_rank = 0;
    flip.bit = 64 + 10;
    for (sfx_stage stage = SFX_STAGE_ALL; stage <= SFX_STAGE_PREPARE; stage++) {
        trial_reset(&self);
        self.options.stage = stage;
        self.tuning.tamper = flip_bit;
        CHECK_EQUAL(trial_build(&self), SFX_ERROR_INDEX);
        CHECK_CONTAINS(self.error.message, "the sorted rows do not fit the text");
        self.options.stage = SFX_STAGE_ALL;
        self.tuning.tamper = NULL;
        CHECK_EQUAL(trial_build(&self), SFX_OK);
        CHECK(trial_ran(&self, "seed") && self.report.shards_reused == 0);
        trial_check_finished(&self);
    }
    trial_close(&self);
}

static void a_failed_verdict_names_the_shard_and_the_row(void) {
    for (trial_path path = 0; path < TRIAL_PATHS; path++) {
        trial self;
        trial_open(&self, path, SHARDS);
        REQUIRE(trial_build(&self) == SFX_OK);
        sfx_facts facts = {.suffixes = self.report.suffixes};
        sfx_choose_layout(&facts, SHARDS);
        char place[100];
        flip.first_rank = sfx_shard_first_rank(&facts, 1) + sfx_frame_rows(&facts);
        snprintf(place, sizeof place, "at row %" PRIu64 " of shard-00001, which is rank %" PRIu64,
                 sfx_frame_rows(&facts) + 1, flip.first_rank + 1);
        flip.point = SFX_TAMPER_LCP;
        flip.bit = 64;
        fails_with(&self, place);
        flip.point = SFX_TAMPER_FRAME;
        flip.bit = 32;
        fails_with(&self, place);
        trial_close(&self);
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(damaged_files_never_make_a_wrong_index),
        TEST_CASE(damaged_tables_never_make_a_wrong_index),
        TEST_CASE(a_text_that_changes_in_memory_is_not_published),
        TEST_CASE(rows_that_do_not_fit_the_text_are_not_published),
        TEST_CASE(a_failed_verdict_names_the_shard_and_the_row),
    };
    return RUN_CASES(cases);
}
