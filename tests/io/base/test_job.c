/* A job's first failure, its budget, and structures from older and newer callers. */
#include "io/base/memory.h"
#include "tests/support/runner.h"

typedef struct {
    size_t size;
    uint64_t first;
    uint64_t second;
} options;

typedef struct {
    options known;
    uint64_t third;
} newer_options;

static void imports_options_of_any_release(void) {
    sfx_job job = {0};
    options ours = {1, 1, 1};
    CHECK(sfx_import_options(&job, &ours, sizeof ours, NULL));
    CHECK(ours.first == 0 && ours.second == 0);

    options same = {sizeof same, 5, 6};
    CHECK(sfx_import_options(&job, &ours, sizeof ours, &same));
    CHECK(ours.first == 5 && ours.second == 6);

    options older = {offsetof(options, second), 7, 8};
    CHECK(sfx_import_options(&job, &ours, sizeof ours, &older));
    CHECK(ours.first == 7 && ours.second == 0);

    newer_options newer = {{sizeof newer, 9, 10}, 0};
    CHECK(sfx_import_options(&job, &ours, sizeof ours, &newer));
    CHECK(ours.first == 9 && ours.second == 10);
}

static void check_import_refused(const void *theirs, const char *message) {
    sfx_job job = {0};
    options ours;
    CHECK(!sfx_import_options(&job, &ours, sizeof ours, theirs));
    CHECK_EQUAL(job.error.status, SFX_ERROR_ARGUMENT);
    CHECK_CONTAINS(job.error.message, message);
}

static void refuses_options_it_cannot_honour(void) {
    check_import_refused(&(options){0, 1, 2}, "`size`");
    check_import_refused(&(newer_options){{sizeof(newer_options), 1, 2}, UINT64_C(1) << 63},
                         "needs a release after");
}

static void exports_results_to_any_release(void) {
    options ours = {sizeof ours, 1, 2};
    options older = {offsetof(options, second), 9, 9};
    sfx_export_result(&older, &ours, sizeof ours);
    CHECK(older.size == offsetof(options, second) && older.first == 1 && older.second == 9);

    newer_options newer = {{sizeof newer, 9, 9}, 9};
    sfx_export_result(&newer, &ours, sizeof ours);
    CHECK(newer.known.size == sizeof newer && newer.known.second == 2 && newer.third == 0);
    sfx_export_result(NULL, &ours, sizeof ours);
}

static void keeps_the_first_failure(void) {
    sfx_job job = {0};
    sfx_error error = {0};
    CHECK_EQUAL(sfx_job_result(&job, &error), SFX_OK);
    sfx_record_failure(&job, SFX_ERROR_INPUT, "line %d", 1);
    sfx_record_failure(&job, SFX_ERROR_SYSTEM, "line %d", 2);
    CHECK_EQUAL(sfx_job_result(&job, NULL), SFX_ERROR_INPUT);
    CHECK_EQUAL(sfx_job_result(&job, &error), SFX_ERROR_INPUT);
    CHECK_STRING(error.message, "line 1");
}

static void holds_memory_to_the_budget(void) {
    sfx_job job = {.memory_limit = 4 * SFX_MIB};
    uint8_t *small = sfx_alloc(&job, 100);
    uint8_t *large = sfx_alloc(&job, 3 * SFX_MIB);
    REQUIRE(small != NULL && large != NULL);
    CHECK((uintptr_t)small % 64 == 0 && small[99] == 0);
    CHECK((uintptr_t)large % SFX_PAGE == 0 && large[3 * SFX_MIB - 1] == 0);
    CHECK(sfx_memory_left(&job) < SFX_MIB);
    CHECK(sfx_alloc(&job, SFX_MIB) == NULL);
    CHECK_EQUAL(job.error.status, SFX_ERROR_MEMORY);
    sfx_free(&job, small);
    sfx_free(&job, large);
    CHECK_EQUAL(sfx_memory_left(&job), 4 * SFX_MIB);
}

static void rounds_sizes_up(void) {
    CHECK_STRING(sfx_format_size(1).text, "1K");
    CHECK_STRING(sfx_format_size(576 * SFX_MIB).text, "576M");
    CHECK_STRING(sfx_format_size(576 * SFX_MIB + 1).text, "577M");
    CHECK_STRING(sfx_format_size(1536 * SFX_MIB).text, "1536M");
    CHECK_STRING(sfx_format_size(4 * SFX_GIB).text, "4G");
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(imports_options_of_any_release), TEST_CASE(refuses_options_it_cannot_honour),
        TEST_CASE(exports_results_to_any_release), TEST_CASE(keeps_the_first_failure),
        TEST_CASE(holds_memory_to_the_budget),     TEST_CASE(rounds_sizes_up),
    };
    return RUN_CASES(cases);
}
