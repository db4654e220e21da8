/* The disk sorter against qsort. */
#include "build/sort/tuples/sorter.h"
#include "tests/support/job.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <inttypes.h>
#include <stdlib.h>
#include <sys/resource.h>

typedef struct {
    uint64_t keys[SFX_MAX_FIELDS - 1];
    uint64_t serial;
} tuple;

static int compare_tuples(const void *left, const void *right) {
    const tuple *a = left;
    const tuple *b = right;
    for (size_t i = 0; i < SFX_COUNT_OF(a->keys); i++) {
        if (a->keys[i] != b->keys[i]) {
            return a->keys[i] < b->keys[i] ? -1 : 1;
        }
    }
    return (a->serial > b->serial) - (a->serial < b->serial);
}

/* Each key is even, or skewed, or one value with a few strays. */
static tuple *make_tuples(rng *random, uint64_t count, tuple *limits) {
    tuple *tuples = test_alloc(count, sizeof *tuples);
    for (size_t key = 0; key < SFX_COUNT_OF(limits->keys); key++) {
        uint64_t limit = limits->keys[key] = rng_skewed(random, 0, sfx_low_mask(58));
        uint64_t kind = rng_below(random, 3);
        uint64_t usual = rng_between(random, 0, limit);
        for (uint64_t i = 0; i < count; i++) {
            uint64_t skewed = rng_skewed(random, 0, limit);
            uint64_t heavy = rng_one_in(random, 50) ? skewed : usual;
            tuples[i].keys[key] =
                kind == 0 ? rng_between(random, 0, limit) : (kind == 1 ? skewed : heavy);
            tuples[i].serial = count - i;
        }
    }
    limits->serial = count;
    return tuples;
}

typedef struct {
    const tuple *tuples;
    uint64_t count;
    sfx_sorter sorter;
    _Atomic uint64_t seen;
    _Atomic uint64_t wrong;
} subject;

static void push_tuples(void *context, const sfx_task *task) {
    const subject *self = context;
    sfx_feed feed = sfx_sorter_feed(&self->sorter, task->thread);
    for (uint64_t i = task->begin; i < task->end; i++) {
        SFX_PUSH(&feed, &self->tuples[i]);
    }
}

/* With its neighbours, and the starts of its groups. */
static void check_slice(void *context, const sfx_task *task, sfx_tuples slice) {
    subject *self = context;
    const tuple *right = self->tuples + slice.first;
    bool ok = task->begin == slice.first && slice.is_last == (task->end == self->count);
    for (int64_t i = -(slice.first > 0); i < (int64_t)(slice.count + !slice.is_last); i++) {
        tuple next;
        SFX_GET(&slice, i, &next);
        ok = ok && compare_tuples(&next, right + i) == 0;
    }
    for (size_t keys = 1; keys < SFX_MAX_FIELDS; keys++) {
        const tuple *start = self->tuples + sfx_group_start(&self->sorter, &slice, keys);
        size_t size = keys * sizeof *right->keys;
        ok = ok && memcmp(start, right, size) == 0 &&
             (start == self->tuples || memcmp(start - 1, right, size) != 0);
    }
    self->seen += slice.count;
    self->wrong += !ok;
}

/* Returns the most scratch that was in use. */
static uint64_t check_sorting(rng *random, uint64_t count, const sfx_tuning *tuning,
                              uint32_t threads) {
    tuple limits;
    tuple *tuples = make_tuples(random, count, &limits);
    test_job work;
    sfx_workspace space;
    subject self = {.tuples = tuples, .count = count};
    uint64_t some = rng_between(random, 0, count);
    test_job_start(&work);
    REQUIRE(sfx_workspace_open(&space, &work.job, tuning, threads));
    REQUIRE(SFX_SORTER_OPEN(&self.sorter, &space, &limits,
                            ((sfx_sorter_plan){SFX_MAX_FIELDS, count, .memory = 16 * SFX_MIB})));
    REQUIRE(sfx_run_tasks(&space, (sfx_span){0, some}, 100, push_tuples, &self) &&
            sfx_sorter_seal(&self.sorter) && sfx_sorter_reopen(&self.sorter, SFX_MIB) &&
            sfx_run_tasks(&space, (sfx_span){some, count}, 100, push_tuples, &self) &&
            sfx_sorter_seal(&self.sorter));
    qsort(tuples, count, sizeof *tuples, compare_tuples);
    CHECK(sfx_sorter_scan(&self.sorter, UINT64_C(1) << rng_between(random, 3, 20), check_slice,
                          &self));
    CHECK_EQUAL(self.seen, count);
    CHECK_EQUAL(self.wrong, 0);
    CHECK_STRING(work.job.error.message, "");

    sfx_remover_wait(space.remover);
    CHECK_EQUAL(count_entries(work.folder.text), 0);
    CHECK_EQUAL(work.job.scratch.now, 0);
    sfx_workspace_close(&space);
    uint64_t scratch = atomic_load(&work.job.scratch.peak);
    test_job_end(&work);
    free(tuples);
    return scratch;
}

static void sorts_in_memory_without_scratch(void) {
    for (uint64_t seed = 0; seed < 150; seed++) {
        test_context("seed %" PRIu64, seed);
        rng random = {seed};
        sfx_tuning tuning = {.scratch_records = rng_skewed(&random, 0, 2000)};
        CHECK_EQUAL(
            check_sorting(&random, rng_skewed(&random, 0, 30000), &tuning, 1 + (uint32_t)seed % 3),
            0);
    }
}

static void sorts_on_disk_within_a_load_of_the_data(void) {
    for (uint64_t seed = 0; seed < 100; seed++) {
        test_context("seed %" PRIu64, seed);
        rng random = {seed};
        uint64_t capacity = rng_skewed(&random, 4, 5000);
        uint64_t count = capacity * rng_between(&random, 1, 12);
        sfx_tuning tuning = {.sorter_records = capacity,
                             .fan_out = seed % 2 * rng_between(&random, 4, 9)};
        uint64_t scratch = check_sorting(&random, count, &tuning, 1 + (uint32_t)seed % 3);
        CHECK(scratch >= 8 * count &&
              scratch <= sizeof(uint64_t) * SFX_MAX_WORDS * (count + capacity));
    }
}

static void keeps_few_files_open(void) {
    struct rlimit usual;
    REQUIRE(getrlimit(RLIMIT_NOFILE, &usual) == 0);
    REQUIRE(setrlimit(RLIMIT_NOFILE, &(struct rlimit){16, usual.rlim_max}) == 0);
    rng random = {1};
    CHECK(check_sorting(&random, 200000, &(sfx_tuning){.sorter_records = 70000, .fan_out = 300},
                        4) > 0);
    setrlimit(RLIMIT_NOFILE, &usual);
}

static void is_restored_under_a_smaller_budget(void) {
    enum { COUNT = 20000 };
    tuple limits;
    tuple *tuples = make_tuples(&(rng){1}, COUNT, &limits);
    subject self = {.tuples = tuples, .count = COUNT};
    sfx_tuning tuning = {0};
    test_job work;
    sfx_workspace space;
    test_job_start(&work);
    REQUIRE(sfx_workspace_open(&space, &work.job, &tuning, 1));
    space.folder = work.folder.text;
    sfx_container_writer writer;
    REQUIRE(SFX_SORTER_OPEN(&self.sorter, &space, &limits,
                            ((sfx_sorter_plan){SFX_MAX_FIELDS, UINT64_C(1) << 30, 32 * SFX_MIB,
                                               128 * SFX_MIB, .kept = true})));
    uint64_t table = sfx_partition_table_size(&self.sorter.partitions->digit);
    REQUIRE(sfx_run_tasks(&space, (sfx_span){0, COUNT}, 100, push_tuples, &self) &&
            sfx_sorter_seal(&self.sorter) &&
            sfx_writer_open(&writer, &work.job, work.folder.text, "note"));
    sfx_writer_begin(&writer, "NOTE", 0);
    sfx_partitions_save(self.sorter.partitions, &writer);
    REQUIRE(sfx_writer_finish(&writer, SFX_SYNC_NEVER));
    sfx_writer_close(&writer);
    sfx_sorter_close(&self.sorter);

    sfx_container note;
    sfx_cursor cursor;
    work.job.memory_limit = work.job.memory.now + 4 * table;
    REQUIRE(sfx_container_open(&note, &work.job, work.folder.text, "note") &&
            sfx_container_cursor(&note, "NOTE", &cursor) &&
            sfx_sorter_restore(&self.sorter, &space, &cursor));
    sfx_cursor_close(&cursor);
    CHECK(sfx_partition_table_size(&self.sorter.partitions->digit) < table / 8);
    sfx_container_close(&note);
    qsort(tuples, COUNT, sizeof *tuples, compare_tuples);
    CHECK(sfx_sorter_scan(&self.sorter, SFX_MAX_SLICE, check_slice, &self));
    CHECK_EQUAL(self.seen, COUNT);
    CHECK_EQUAL(self.wrong, 0);
    sfx_workspace_close(&space);
    test_job_end(&work);
    free(tuples);
}

int main(void) {
    static const test_case cases[] = {TEST_CASE(sorts_in_memory_without_scratch),
                                      TEST_CASE(sorts_on_disk_within_a_load_of_the_data),
                                      TEST_CASE(keeps_few_files_open),
                                      TEST_CASE(is_restored_under_a_smaller_budget)};
    return RUN_CASES(cases);
}
