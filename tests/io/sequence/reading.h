/* Reads bytes through sfx_reader, for the tests of the reader and of its source. */
#ifndef SFX_TESTS_SEQUENCE_READING_H
#define SFX_TESTS_SEQUENCE_READING_H

#include "io/sequence/reader.h"
#include "tests/support/job.h"
#include "tests/support/runner.h"
#include "tests/support/tracts.h"

#include <stdio.h>
#include <stdlib.h>

/* Of the reader's buffer and of the source's. */
#define BUFFER_SIZE ((size_t)SFX_READ_BUFFER)

#define AS_TEXT ((sfx_reading){0})
#define AS_RAW ((sfx_reading){.raw = true})

typedef struct {
    char *records; /* "NAME=LETTERS " for each, to be given to free */
    size_t size;
    sfx_error error;
    uint64_t warnings;
    uint64_t digest;
    uint64_t in_tracts; /* letters */
} reading;

/* Asks for `capacity` letters at a time. */
static inline reading read_path(const char *path, sfx_reading how, size_t capacity) {
    reading result = {0};
    test_job test;
    test_job_start(&test);
    FILE *records = open_memstream(&result.records, &result.size);
    REQUIRE(records != NULL);
    uint8_t *letters = test_alloc(capacity + (how.finds_tracts ? SFX_LONGEST_TRACT : 0), 1);
    sfx_reader reader;
    for (bool opened = sfx_reader_open(&reader, &test.job, path, &how);
         opened && sfx_reader_next(&reader);) {
        fprintf(records, "%s=", reader.name);
        for (size_t count;
             (count = read_letters_or_tract(&reader, letters, capacity, &result.in_tracts)) > 0;) {
            fwrite(letters, 1, count, records);
        }
        fputc(' ', records);
    }
    result.digest = sfx_ok(&test.job) ? sfx_source_digest(&reader.lexer.source) : 0;
    sfx_reader_close(&reader);
    free(letters);
    REQUIRE(fclose(records) == 0);
    result.error = test.job.error;
    result.warnings = test.warnings;
    test_job_end(&test);
    return result;
}

/* The file is named `in`. */
static inline reading read_bytes(const void *bytes, size_t size, sfx_reading how, size_t capacity) {
    test_path folder = temp_folder();
    test_path path = path_in(folder.text, "in");
    write_file(path.text, bytes, size);
    reading result = read_path(path.text, how, capacity);
    remove_path(folder.text);
    return result;
}

/* Both free the reading. */
static inline void check_records(reading result, const char *records) {
    CHECK_STRING(result.error.message, "");
    CHECK_STRING(result.records, records);
    free(result.records);
}

static inline void check_refused(reading result, const char *message) {
    CHECK_EQUAL(result.error.status, SFX_ERROR_INPUT);
    CHECK_CONTAINS(result.error.message, message);
    free(result.records);
}

#endif
