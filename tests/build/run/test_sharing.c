/* Stages and teams write the very index that one process does. Threads stand in for processes. */
#include "io/base/bits.h"
#include "tests/support/runner.h"
#include "tests/support/trial.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdlib.h>

enum { SHARDS = 7, MOST_MEMBERS = 4 };

static sfx_status run_stage(trial *self, sfx_stage stage, uint32_t task, uint32_t tasks) {
    self->options.stage = stage;
    self->options.task = task;
    self->options.tasks = tasks;
    return trial_build(self);
}

static void stages_on_every_path(void) {
    static const uint32_t task_counts[] = {1, 3, SHARDS + 2};
    for (trial_path path = 0; path < TRIAL_PATHS; path++) {
        trial self;
        trial_open(&self, path, SHARDS);
        for (size_t i = 0; i < SFX_COUNT_OF(task_counts); i++) {
            uint32_t tasks = task_counts[i];
            test_context("path %d, %" PRIu32 " tasks", path, tasks);
            trial_reset(&self);
            CHECK_EQUAL(run_stage(&self, SFX_STAGE_PREPARE, 0, 0), SFX_OK);
            for (uint32_t task = tasks; task-- > 0;) {
                self.options.threads = 1 + task % 3;
                self.options.memory = (1 + task % 2) * SFX_MIN_MEMORY;
                CHECK_EQUAL(run_stage(&self, SFX_STAGE_SHARDS, task, tasks), SFX_OK);
                CHECK(!trial_ran(&self, "sample") && !trial_ran(&self, "seed"));
                CHECK(!path_exists(self.index.text));
            }
            CHECK_EQUAL(run_stage(&self, SFX_STAGE_FINISH, 0, 0), SFX_OK);
            trial_check_finished(&self);
        }
        trial_close(&self);
    }
}

static void one_process_fills_the_gaps_between_tasks(void) {
    for (trial_path path = 0; path < TRIAL_PATHS; path++) {
        trial self;
        trial_open(&self, path, SHARDS);
        CHECK_EQUAL(run_stage(&self, SFX_STAGE_PREPARE, 0, 0), SFX_OK);
        for (uint32_t task = 1; task < SHARDS; task += 2) {
            CHECK_EQUAL(run_stage(&self, SFX_STAGE_SHARDS, task, SHARDS), SFX_OK);
        }
        CHECK_EQUAL(run_stage(&self, SFX_STAGE_ALL, 0, 0), SFX_OK);
        CHECK_EQUAL(self.report.shards_reused, SHARDS / 2);
        trial_check_finished(&self);
        trial_close(&self);
    }
}

static void stages_out_of_order_are_refused(void) {
    trial self;
    trial_open(&self, TRIAL_SAMPLE, SHARDS);
    CHECK_EQUAL(run_stage(&self, SFX_STAGE_SHARDS, 0, 2), SFX_ERROR_INDEX);
    CHECK_CONTAINS(self.error.message, "--stage prepare");
    CHECK_EQUAL(run_stage(&self, SFX_STAGE_FINISH, 0, 0), SFX_ERROR_INDEX);
    CHECK_EQUAL(count_entries(self.parent.text), 0);
    CHECK_EQUAL(run_stage(&self, SFX_STAGE_PREPARE, 0, 0), SFX_OK);
    CHECK_EQUAL(run_stage(&self, SFX_STAGE_SHARDS, 0, 2), SFX_OK);
    CHECK_EQUAL(run_stage(&self, SFX_STAGE_FINISH, 0, 0), SFX_ERROR_INDEX);
    CHECK_CONTAINS(self.error.message, "4 of 7 shards are missing or damaged, the first being "
                                       "shard-00003");
    self.options.shards++;
    CHECK_EQUAL(run_stage(&self, SFX_STAGE_SHARDS, 1, 2), SFX_ERROR_INDEX);
    CHECK_CONTAINS(self.error.message, "--shards");
    self.options.shards--;
    CHECK_EQUAL(run_stage(&self, SFX_STAGE_SHARDS, 2, 2), SFX_ERROR_ARGUMENT);
    CHECK_EQUAL(run_stage(&self, SFX_STAGE_SHARDS, 1, 2), SFX_OK);
    CHECK_EQUAL(run_stage(&self, SFX_STAGE_FINISH, 0, 0), SFX_OK);
    trial_check_finished(&self);
    trial_close(&self);
}

/* Runs other calls in the midst of a task, while that holds its locks. */
static int intrude(void *context, const char *phase, uint64_t done, uint64_t total) {
    trial other = *(trial *)context;
    other.options.progress = NULL;
    if (strcmp(phase, "sort") == 0 && done == 0 && total == 0) {
        CHECK_EQUAL(run_stage(&other, SFX_STAGE_SHARDS, 1, 2), SFX_OK);
        CHECK_EQUAL(run_stage(&other, SFX_STAGE_SHARDS, 0, 3), SFX_ERROR_INPUT);
        CHECK_CONTAINS(other.error.message, "another task");
        for (sfx_stage stage = SFX_STAGE_ALL; stage <= SFX_STAGE_FINISH; stage++) {
            CHECK_EQUAL(run_stage(&other, stage, 0, 0), SFX_ERROR_INPUT);
        }
        CHECK_CONTAINS(other.error.message, "another build");
    }
    return 0;
}

static void tasks_lock_only_their_shards(void) {
    trial self;
    trial_open(&self, TRIAL_SAMPLE, SHARDS);
    CHECK_EQUAL(run_stage(&self, SFX_STAGE_PREPARE, 0, 0), SFX_OK);
    self.options.progress = intrude;
    self.options.context = &self;
    CHECK_EQUAL(run_stage(&self, SFX_STAGE_SHARDS, 0, 2), SFX_OK);
    CHECK_EQUAL(run_stage(&self, SFX_STAGE_FINISH, 0, 0), SFX_OK);
    trial_check_finished(&self);
    trial_close(&self);
}

typedef struct member member;

typedef struct {
    pthread_barrier_t barrier;
    uint32_t size;
    member *members;
} crowd;

struct member {
    trial build;
    sfx_team team;
    crowd *all;
    const uint8_t *data;
    pthread_t thread;
};

static int share(void *context, void *data, const uint64_t *bounds) {
    member *self = context;
    self->data = data;
    pthread_barrier_wait(&self->all->barrier);
    for (uint32_t i = 0; i < self->all->size; i++) {
        if (i != self->team.member) {
            memcpy((uint8_t *)data + bounds[i], self->all->members[i].data + bounds[i],
                   bounds[i + 1] - bounds[i]);
        }
    }
    pthread_barrier_wait(&self->all->barrier);
    return 0;
}

static void *run_member(void *argument) {
    trial_build(&((member *)argument)->build);
    return NULL;
}

/* Member `failing` fails at `step`, unless that is 0. Returns how many members failed. */
static uint32_t run_team(const trial *self, uint32_t size, uint32_t failing, uint64_t step) {
    member *members = test_alloc(size, sizeof *members);
    crowd all = {.size = size, .members = members};
    pthread_barrier_init(&all.barrier, NULL, size);
    for (uint32_t i = 0; i < size; i++) {
        member *one = &members[i];
        *one = (member){*self, {sizeof one->team, i, size, size, share, one, 0}, &all, NULL, 0};
        one->build.options.team = &one->team;
        one->build.options.memory += i * SFX_MIB;
        one->build.tuning.failing_step = i == failing ? step : 0;
        REQUIRE(pthread_create(&one->thread, NULL, run_member, one) == 0);
    }
    uint32_t failed = 0;
    for (uint32_t i = 0; i < size; i++) {
        pthread_join(members[i].thread, NULL);
        sfx_status status = members[i].build.error.status;
        failed += status != SFX_OK;
        CHECK(status == SFX_OK || (status == SFX_CANCELLED) == (i != failing));
    }
    pthread_barrier_destroy(&all.barrier);
    free(members);
    return failed;
}

static void teams_on_every_path(void) {
    for (trial_path path = 0; path < TRIAL_PATHS; path++) {
        trial self;
        trial_open(&self, path, 3);
        self.options.threads = 2;
        for (uint32_t size = 1; size <= MOST_MEMBERS; size++) {
            test_context("path %d, %" PRIu32 " members", path, size);
            trial_reset(&self);
            CHECK_EQUAL(run_team(&self, size, 0, 0), 0);
            trial_check_finished(&self);
        }
        trial_close(&self);
    }
}

static void fail_member(trial_path path, uint32_t failing, uint64_t stride) {
    trial self;
    trial_open(&self, path, 4);
    uint64_t step = 1;
    stride *= is_sanitized() ? 3 : 1;
    for (uint32_t failed = 1; failed > 0; step += stride) {
        test_context("path %d, member %" PRIu32 ", step %" PRIu64, path, failing, step);
        trial_reset(&self);
        failed = run_team(&self, 3, failing, step);
        if (failed > 0) {
            CHECK_EQUAL(failed, 3);
            CHECK(trial_is_untouched(&self));
            CHECK_EQUAL(run_team(&self, 2, 0, 0), 0);
        }
        trial_check_finished(&self);
    }
    CHECK(step > 20);
    trial_close(&self);
}

static void a_failed_member_fails_all(void) {
    fail_member(TRIAL_SAMPLE, 0, 3);
    fail_member(TRIAL_SAMPLE, 2, 1);
    fail_member(TRIAL_DOUBLING, 0, 19);
    fail_member(TRIAL_DOUBLING, 1, 11);
    fail_member(TRIAL_ON_DISK, 2, 17);
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(stages_on_every_path),
        TEST_CASE(one_process_fills_the_gaps_between_tasks),
        TEST_CASE(stages_out_of_order_are_refused),
        TEST_CASE(tasks_lock_only_their_shards),
        TEST_CASE(teams_on_every_path),
        TEST_CASE(a_failed_member_fails_all),
    };
    return RUN_CASES(cases);
}
