/* A container gives its sections back, and no damage to it goes unseen. */
#include "io/format/container.h"
#include "tests/support/job.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <inttypes.h>
#include <stdlib.h>

#define NAME "part"

/* A small container's bytes, to be given to free. `flags` are those of its last section. */
static uint8_t *small_container(uint32_t flags, uint64_t *size) {
    test_job test;
    test_job_start(&test);
    uint8_t bytes[SFX_SECTION_ALIGNMENT];
    rng_fill(&(rng){1}, bytes, sizeof bytes);
    sfx_container_writer writer;
    REQUIRE(sfx_writer_open(&writer, &test.job, test.folder.text, NAME));
    sfx_writer_section(&writer, "FIVE", bytes, 5);
    sfx_writer_section(&writer, "NONE", bytes, 0);
    sfx_writer_begin(&writer, "FULL", flags);
    sfx_writer_append(&writer, bytes, sizeof bytes);
    REQUIRE(sfx_writer_finish(&writer, SFX_SYNC_NEVER));
    sfx_writer_close(&writer);
    uint8_t *file = read_file(path_in(test.folder.text, NAME).text, size);
    test_job_end(&test);
    return file;
}

/* Opens and checks these bytes. With a tag, also reads `wanted` bytes of that section. */
static sfx_error try_reading(const uint8_t *bytes, uint64_t size, const char *tag,
                             uint64_t wanted) {
    test_job test;
    test_job_start(&test);
    write_file(path_in(test.folder.text, NAME).text, bytes, size);
    uint8_t out[SFX_SECTION_ALIGNMENT];
    sfx_container file;
    bool sound = sfx_container_open(&file, &test.job, test.folder.text, NAME) &&
                 sfx_container_check(&file) &&
                 (tag == NULL || sfx_container_read(&file, tag, out, wanted));
    CHECK_EQUAL(sound, sfx_ok(&test.job));
    sfx_container_close(&file);
    test_job_end(&test);
    return test.job.error;
}

static void check_refused(sfx_error error, const char *message) {
    CHECK_EQUAL(error.status, SFX_ERROR_INDEX);
    CHECK_CONTAINS(error.message, message);
}

static void check_section(const sfx_container *file, const char *tag, const uint8_t *bytes,
                          uint64_t size) {
    const sfx_section *section = sfx_container_section(file, tag, size);
    REQUIRE(section != NULL);
    CHECK_EQUAL(section->offset % SFX_SECTION_ALIGNMENT, 0);
    uint8_t *out = test_alloc(size, 1);
    CHECK(sfx_container_read(file, tag, out, size) && memcmp(out, bytes, size) == 0);
    free(out);
}

/* Each section holds the same bytes, written in another way. */
static void write_every_way(sfx_container_writer *writer, sfx_job *job, const uint8_t *bytes,
                            uint64_t size) {
    rng random = {size};
    sfx_writer_begin(writer, "BITS", 0);
    for (uint64_t at = 0, piece; at < size; at += piece) {
        piece = rng_skewed(&random, 0, size - at);
        sfx_writer_append(writer, bytes + at, piece);
    }
    sfx_writer_begin(writer, "PCES", SFX_SECTION_PIECEWISE);
    struct iovec halves[] = {{(void *)bytes, size / 2},
                             {(void *)(bytes + size / 2), size - size / 2}};
    sfx_file_write_pieces(&writer->container.file,
                          sfx_writer_reserve(writer, halves[0].iov_len + halves[1].iov_len), halves,
                          2);
    sfx_writer_section(writer, "ONCE", bytes, size);
    sfx_spool spool;
    REQUIRE(sfx_spool_open(&spool, job, 5000));
    sfx_spool_write(&spool, bytes, size);
    sfx_writer_section_from(writer, "SPOL", &spool);
    sfx_spool_close(&spool);
}

static void check_round_trip(uint64_t size) {
    static const char *const tags[] = {"BITS", "PCES", "ONCE", "SPOL"};
    test_job test;
    test_job_start(&test);
    uint8_t *bytes = test_alloc(size, 1);
    rng_fill(&(rng){size}, bytes, size);
    sfx_container_writer writer;
    REQUIRE(sfx_writer_open(&writer, &test.job, test.folder.text, NAME));
    write_every_way(&writer, &test.job, bytes, size);
    CHECK(sfx_writer_finish(&writer, SFX_SYNC_NEVER));
    sfx_container file;
    REQUIRE(sfx_container_open(&file, &test.job, test.folder.text, NAME));
    CHECK(sfx_container_check(&file));
    CHECK_EQUAL(file.identity.size, writer.container.identity.size);
    CHECK_EQUAL(file.identity.checksum, writer.container.identity.checksum);
    for (size_t i = 0; i < SFX_COUNT_OF(tags); i++) {
        check_section(&file, tags[i], bytes, size);
    }
    sfx_container_close(&file);
    sfx_writer_close(&writer);
    free(bytes);
    test_job_end(&test);
}

static void gives_sections_back(void) {
    static const uint64_t sizes[] = {0, 1, 63, 64, 65, 262143, 262144, 262145, 1000000};
    for (size_t i = 0; i < SFX_COUNT_OF(sizes); i++) {
        test_context("%" PRIu64 " bytes", sizes[i]);
        check_round_trip(sizes[i]);
    }
}

static void sees_a_change_to_any_byte(void) {
    uint64_t size;
    uint8_t *bytes = small_container(0, &size);
    CHECK_EQUAL(try_reading(bytes, size, NULL, 0).status, SFX_OK);
    for (uint64_t at = 0; at < size; at++) {
        for (unsigned bit = 0; bit < 8; bit += 7) {
            test_context("byte %" PRIu64 ", bit %u", at, bit);
            bytes[at] ^= (uint8_t)(1U << bit);
            check_refused(try_reading(bytes, size, NULL, 0), "/" NAME ": ");
            bytes[at] ^= (uint8_t)(1U << bit);
        }
    }
    free(bytes);
}

static void sees_a_cut_at_either_end(void) {
    uint64_t size;
    uint8_t *bytes = small_container(0, &size);
    for (uint64_t lost = 1; lost <= size; lost++) {
        test_context("%" PRIu64 " bytes lost", lost);
        check_refused(try_reading(bytes, size - lost, NULL, 0), "cut short");
        check_refused(try_reading(bytes + lost, size - lost, NULL, 0), "damaged");
    }
    check_refused(try_reading(bytes, size + 1, NULL, 0), "damaged");
    free(bytes);
}

static void refuses_a_missing_or_short_section(void) {
    uint64_t size;
    uint8_t *bytes = small_container(0, &size);
    CHECK_EQUAL(try_reading(bytes, size, "FIVE", 4).status, SFX_OK);
    check_refused(try_reading(bytes, size, "FIVE", 6), "too short");
    check_refused(try_reading(bytes, size, "GONE", 0), "missing");
    free(bytes);
}

static void refuses_what_a_later_release_needs(void) {
    uint64_t size;
    uint8_t *bytes = small_container(SFX_SECTION_REQUIRED, &size);
    check_refused(try_reading(bytes, size, NULL, 0), "needs a release after");
    sfx_store64(bytes + size - sizeof(sfx_footer) + offsetof(sfx_footer, version), 99);
    check_refused(try_reading(bytes, size, NULL, 0), "format version 99");
    free(bytes);
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(gives_sections_back),
        TEST_CASE(sees_a_change_to_any_byte),
        TEST_CASE(sees_a_cut_at_either_end),
        TEST_CASE(refuses_a_missing_or_short_section),
        TEST_CASE(refuses_what_a_later_release_needs),
    };
    return RUN_CASES(cases);
}
