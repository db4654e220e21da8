/* Spools and cursors give back what was written, whatever the sizes of their buffers. */
#include "io/base/spool.h"
#include "tests/support/job.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <inttypes.h>

enum { MAX_SIZE = 3000, MAX_PIECE = 200 };

static void write_in_pieces(sfx_spool *spool, const uint8_t *bytes, uint64_t size, rng *random) {
    for (uint64_t at = 0, piece; at < size; at += piece) {
        piece = sfx_min(rng_skewed(random, 0, MAX_PIECE), size - at);
        if (piece >= 8 && rng_one_in(random, 2)) {
            piece = 8;
            sfx_spool_put(spool, sfx_load64(bytes + at));
        } else {
            sfx_spool_write(spool, bytes + at, piece);
        }
    }
}

/* Takes up to `most` bytes in one of the three ways, and returns how many. */
static uint64_t take(sfx_cursor *cursor, uint8_t *out, uint64_t most, rng *random) {
    if (most >= 8 && rng_one_in(random, 2)) {
        sfx_store64(out, sfx_cursor_get(cursor));
        return 8;
    }
    if (rng_one_in(random, 2)) {
        sfx_cursor_read(cursor, out, most);
        return most;
    }
    const uint8_t *bytes;
    uint64_t size = sfx_cursor_borrow(cursor, most, &bytes);
    REQUIRE(size > 0 && size <= most);
    memcpy(out, bytes, size);
    return size;
}

/* Closes the cursor. */
static void check_cursor(sfx_cursor *cursor, const uint8_t *bytes, uint64_t size, rng *random) {
    for (uint64_t at = 0, piece; at < size; at += piece) {
        CHECK_EQUAL(sfx_cursor_left(cursor), size - at);
        uint8_t out[MAX_PIECE];
        piece = take(cursor, out, sfx_min(rng_skewed(random, 1, MAX_PIECE), size - at), random);
        CHECK(memcmp(out, bytes + at, piece) == 0);
    }
    const uint8_t *rest;
    CHECK_EQUAL(sfx_cursor_borrow(cursor, 1, &rest), 0);
    CHECK_EQUAL(sfx_cursor_get(cursor), 0);
    CHECK_EQUAL(sfx_cursor_left(cursor), 0);
    sfx_cursor_close(cursor);
}

static void check_spool(test_job *test, rng *random) {
    uint8_t bytes[MAX_SIZE];
    uint64_t size = rng_skewed(random, 0, MAX_SIZE);
    uint64_t capacity = rng_skewed(random, 1, MAX_SIZE);
    rng_fill(random, bytes, size);
    sfx_spool spool;
    REQUIRE(sfx_spool_open(&spool, &test->job, capacity));
    write_in_pieces(&spool, bytes, size, random);
    CHECK_EQUAL(sfx_spool_size(&spool), size);
    CHECK_EQUAL(atomic_load(&test->job.scratch.now) > 0, size > capacity);
    CHECK_EQUAL(count_entries(test->folder.text), 0);

    uint8_t out[MAX_SIZE];
    uint64_t offset = rng_skewed(random, 0, size);
    uint64_t part = rng_between(random, 0, size - offset);
    CHECK(sfx_spool_read_at(&spool, offset, out, part) && memcmp(out, bytes + offset, part) == 0);
    sfx_cursor cursor;
    REQUIRE(sfx_cursor_on_spool(&cursor, &spool, offset, rng_skewed(random, 1, MAX_SIZE)));
    check_cursor(&cursor, bytes + offset, size - offset, random);
    sfx_spool_close(&spool);
}

static void spool_gives_back_what_was_written(void) {
    test_job test;
    test_job_start(&test);
    for (uint64_t seed = 0; seed < 500; seed++) {
        test_context("seed %" PRIu64, seed);
        check_spool(&test, &(rng){seed});
    }
    CHECK(sfx_ok(&test.job));
    test_job_end(&test);
}

static void cursor_reads_part_of_a_file(void) {
    test_job test;
    test_job_start(&test);
    rng random = {1};
    uint8_t bytes[MAX_SIZE];
    rng_fill(&random, bytes, MAX_SIZE);
    sfx_file file;
    REQUIRE(sfx_file_create_scratch(&file, &test.job) &&
            sfx_file_write_at(&file, 0, bytes, MAX_SIZE));
    for (int trial = 0; trial < 200; trial++) {
        uint64_t offset = rng_skewed(&random, 0, MAX_SIZE);
        uint64_t size = rng_between(&random, 0, MAX_SIZE - offset);
        sfx_cursor cursor;
        REQUIRE(sfx_cursor_on_file(&cursor, &file, offset, size, rng_skewed(&random, 1, MAX_SIZE)));
        check_cursor(&cursor, bytes + offset, size, &random);
    }
    sfx_file_close(&file);
    test_job_end(&test);
}

/* The steps are the buffer, the scratch file, and then each spill. */
static void failure_sticks_and_reads_give_zeros(void) {
    for (uint64_t step = 2; step <= 5; step++) {
        test_context("step %" PRIu64, step);
        test_job test;
        test_job_start(&test);
        test.job.failing_step = step;
        sfx_spool spool;
        REQUIRE(sfx_spool_open(&spool, &test.job, 16));
        for (uint64_t value = 1; value <= 20; value++) {
            sfx_spool_put(&spool, value);
        }
        uint64_t first = 1;
        CHECK(!sfx_spool_read_at(&spool, 0, &first, sizeof first));
        CHECK_EQUAL(first, 0);
        CHECK_EQUAL(test.job.error.status, SFX_ERROR_SYSTEM);
        CHECK_CONTAINS(test.job.error.message, "No space left");
        sfx_spool_close(&spool);
        test_job_end(&test);
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(spool_gives_back_what_was_written),
        TEST_CASE(cursor_reads_part_of_a_file),
        TEST_CASE(failure_sticks_and_reads_give_zeros),
    };
    return RUN_CASES(cases);
}
