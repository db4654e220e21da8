/* Repeated names get numbers, in any budget. */
#include "io/text/names.h"
#include "tests/support/job.h"
#include "tests/support/runner.h"

#include <stdio.h>
#include <stdlib.h>

/* Reads the names' sections back, and joins the names with spaces. */
static char *read_names(test_job *test, uint64_t count) {
    sfx_container file;
    REQUIRE(sfx_container_open(&file, &test->job, test->folder.text, "names"));
    uint64_t size = file.sections[0].size;
    char *names = test_alloc(size + 1, 1);
    uint64_t *offsets = test_alloc(count, sizeof *offsets);
    REQUIRE(sfx_container_read(&file, "NAME", names, size) &&
            sfx_container_read(&file, "OFFS", offsets, count * sizeof *offsets));
    for (uint64_t i = 0, at = 0; i < count; i++) {
        REQUIRE(offsets[i] == at && at < size);
        at += strlen(names + at) + 1;
        names[at - 1] = i + 1 < count ? ' ' : '\0';
    }
    free(offsets);
    sfx_container_close(&file);
    return names;
}

/* Both lists are names with spaces between them. */
static void check_unique(test_job *test, const char *given, const char *noun,
                         const char *expected) {
    sfx_names names;
    REQUIRE(sfx_names_open(&names, &test->job));
    for (const char *name = given; *name != '\0'; name += *name == ' ') {
        const char *end = strchrnul(name, ' ');
        sfx_names_add(&names, name, (uint64_t)(end - name));
        name = end;
    }
    REQUIRE(sfx_names_make_unique(&names, noun));
    sfx_container_writer writer;
    REQUIRE(sfx_writer_open(&writer, &test->job, test->folder.text, "names"));
    sfx_names_write(&names, &writer, "NAME", "OFFS");
    CHECK(sfx_writer_finish(&writer, SFX_SYNC_NEVER));
    sfx_writer_close(&writer);
    char *unique = read_names(test, names.count);
    CHECK_STRING(unique, expected);
    free(unique);
    sfx_names_close(&names);
}

static void numbers_repeats(void) {
    static const struct {
        const char *given;
        const char *unique;
        uint64_t warnings;
    } examples[] = {
        {"a", "a", 0},
        {"a A ab a#2", "a A ab a#2", 0},
        {"x y x x y", "x y x#2 x#3 y#2", 3},
        {"x x x#2", "x x#2 x#2#2", 2},
        {"x#2 x x", "x#2 x x#2#2", 2},
        {"x x x#2 x#2#2", "x x#2 x#2#2 x#2#2#2", 3},
        {"x x x x x x x x x x x", "x x#2 x#3 x#4 x#5 x#6 x#7 x#8 x#9 x#10 x#11", 6},
    };
    for (size_t i = 0; i < SFX_COUNT_OF(examples); i++) {
        test_context("%s", examples[i].given);
        test_job test;
        test_job_start(&test);
        check_unique(&test, examples[i].given, "record", examples[i].unique);
        CHECK_EQUAL(test.warnings, examples[i].warnings);
        test_job_end(&test);
    }
}

static void warnings_name_the_noun(void) {
    test_job test;
    test_job_start(&test);
    check_unique(&test, "chr1 chr1", "file", "chr1 chr1#2");
    CHECK_CONTAINS(test.last_warning, "file name chr1");
    check_unique(&test, "chr1 chr1", "record", "chr1 chr1#2");
    CHECK_CONTAINS(test.last_warning, "record name chr1");
    CHECK_CONTAINS(test.last_warning, "chr1#2");
    test_job_end(&test);
}

/* One table for these names would be twice the budget. */
static void takes_several_passes_in_a_small_budget(void) {
    enum { COUNT = 120000, DISTINCT = 50000, ROOM = 16 };
    char *given = test_alloc(COUNT, ROOM);
    char *expected = test_alloc(COUNT, ROOM);
    char *given_end = given;
    char *expected_end = expected;
    for (int i = 0; i < COUNT; i++) {
        const char *space = i == 0 ? "" : " ";
        given_end += snprintf(given_end, ROOM, "%sn%d", space, i % DISTINCT);
        expected_end += snprintf(expected_end, ROOM, "%sn%d", space, i % DISTINCT);
        if (i >= DISTINCT) {
            expected_end += snprintf(expected_end, ROOM, "#%d", i / DISTINCT + 1);
        }
    }
    test_job test;
    test_job_start(&test);
    test.job.memory_limit = 1800 * SFX_KIB;
    check_unique(&test, given, "record", expected);
    CHECK_CONTAINS(test.last_warning, "69995 more");
    test_job_end(&test);
    free(given);
    free(expected);
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(numbers_repeats),
        TEST_CASE(warnings_name_the_noun),
        TEST_CASE(takes_several_passes_in_a_small_budget),
    };
    return RUN_CASES(cases);
}
