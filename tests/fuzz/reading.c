#include "tests/fuzz/reading.h"

#include "io/sequence/reader.h"
#include "tests/support/files.h"
#include "tests/support/runner.h"
#include "tests/support/tracts.h"

#include <stdio.h>
#include <stdlib.h>

/* Reading is cancelled after so many polls, since a few bytes can unpack to gigabytes. */
enum { MOST_POLLS = 4000, MOST_LETTERS = 1024, PLAIN_BUFFER = 1024 };

typedef enum { RECORDS, LINES, VERBATIM_LINES, TEXT, MODES } mode;

typedef struct {
    sfx_error error;
    uint64_t records; /* a digest of their names, lines and letters */
    uint64_t warnings;
    uint64_t polls;
} outcome;

static void count_warning(void *context, sfx_log_level level, const char *message) {
    (void)message;
    ((outcome *)context)->warnings += level == SFX_LOG_WARNING;
}

static int count_poll(void *context, const char *phase, uint64_t done, uint64_t total) {
    (void)phase;
    (void)done;
    (void)total;
    return ++((outcome *)context)->polls > MOST_POLLS;
}

static uint64_t digest_records(sfx_reader *reader, mode kind, size_t capacity) {
    sfx_digest digest;
    REQUIRE(sfx_digest_open(&digest, reader->job));
    bool finds_tracts = reader->lexer.source.reading.finds_tracts;
    uint8_t *letters = test_alloc(capacity + (finds_tracts ? SFX_LONGEST_TRACT : 0), 1);
    if (kind == TEXT) {
        sfx_reader_force_lines(reader);
    }
    bool started =
        kind == RECORDS || kind == TEXT || sfx_reader_allow_lines(reader, kind == VERBATIM_LINES);
    while (started && sfx_reader_next(reader)) {
        sfx_digest_add(&digest, &reader->record_line, sizeof reader->record_line);
        sfx_digest_add(&digest, reader->name, strlen(reader->name) + 1);
        for (size_t count;
             (count = read_letters_or_tract(reader, letters, capacity, &(uint64_t){0})) > 0;) {
            sfx_digest_add(&digest, letters, count);
        }
    }
    uint64_t value = sfx_digest_value(&digest);
    sfx_digest_close(&digest);
    free(letters);
    return value;
}

static outcome read_as(const uint8_t *bytes, size_t size, mode kind, sfx_reading how,
                       size_t capacity) {
    static test_path path;
    if (path.text[0] == '\0') {
        path = path_in(temp_folder().text, "in");
    }
    write_file(path.text, bytes, size);
    outcome result = {0};
    sfx_job job = {
        .log = count_warning, .progress = count_poll, .context = &result, .polls_eagerly = true};
    how.any_bytes = kind == VERBATIM_LINES;
    how.decoder_memory = 4 * SFX_MIB;
    sfx_reader reader;
    sfx_progress(&job, "read", 0, 0);
    if (sfx_reader_open(&reader, &job, path.text, &how)) {
        result.records = digest_records(&reader, kind, capacity);
    }
    sfx_reader_close(&reader);
    REQUIRE(atomic_load(&job.memory.now) == 0 && job.error.status != SFX_ERROR_SYSTEM);
    result.error = job.error;
    return result;
}

static outcome read_somehow(const uint8_t *bytes, size_t size, mode kind, rng *random) {
    sfx_reading how = {.buffer_size = rng_skewed(random, SFX_LEAST_READ_BUFFER, 4 * SFX_KIB)};
    how.vector_level = (sfx_vector_level)rng_between(random, SFX_VECTOR_NONE, SFX_VECTOR_AVX512);
    how.threads = rng_one_in(random, 4) ? 4 : 1;
    how.finds_tracts = rng_one_in(random, 2);
    how.pauses_at_oddities = rng_one_in(random, 2);
    return read_as(bytes, size, kind, how, rng_between(random, 1, MOST_LETTERS));
}

/* Decoders differ in how far they get into damage, and in which flaws of a code they mind. */
static void compare(const outcome *plain, outcome other, bool was_compressed) {
    if (plain->error.status == SFX_CANCELLED || other.error.status == SFX_CANCELLED ||
        (was_compressed && plain->error.status != SFX_OK)) {
        return;
    }
    REQUIRE(strcmp(plain->error.message, other.error.message) == 0);
    REQUIRE(plain->error.status != SFX_OK ||
            (plain->records == other.records && plain->warnings == other.warnings));
}

static void read_in_all_ways(const uint8_t *data, size_t size, mode kind, rng random) {
    bool is_compressed = sfx_codec_of(data, size) != NULL;
    sfx_reading plainly = {.buffer_size = PLAIN_BUFFER, .vector_level = SFX_VECTOR_NONE};
    outcome plain = read_as(data, size, kind, plainly, MOST_LETTERS);
    compare(&plain, read_somehow(data, size, kind, &random), is_compressed);
    if (!is_compressed) {
        compression format = (compression)rng_below(&random, COMPRESSIONS);
        blob file = compressed(format, data, size, 1 + size / rng_between(&random, 1, 3));
        compare(&plain, read_somehow(file.bytes, file.size, kind, &random), false);
        free(file.bytes);
    }
}

int fuzz_reading(const char *start, const uint8_t *data, size_t size) {
    if (size >= CHOICE_SIZE) {
        blob file = {0};
        blob_append(&file, start, strlen(start));
        blob_append(&file, data + CHOICE_SIZE, size - CHOICE_SIZE);
        mode kind = start[0] == '\0' ? (mode)(data[0] % MODES) : RECORDS;
        read_in_all_ways(file.bytes, file.size, kind, (rng){sfx_load64(data)});
        free(file.bytes);
    }
    return 0;
}

void write_seed(const char *folder, uint64_t number, const blob *file) {
    blob seed = {0};
    blob_append(&seed, &number, CHOICE_SIZE);
    blob_append(&seed, file->bytes, file->size);
    char name[32];
    snprintf(name, sizeof name, "seed-%d", (int)number);
    write_file(path_in(folder, name).text, seed.bytes, seed.size);
    free(seed.bytes);
}

blob joined_at_random(rng *random, const char *start, const char *const *parts, size_t count) {
    blob text = {0};
    const char *part = start;
    for (uint64_t left = rng_between(random, 1, 30); left > 0; left--) {
        blob_append(&text, part, strlen(part));
        part = parts[rng_below(random, count)];
    }
    return text;
}
