/* Opening a sample's file as a stream, and failing each step of a question. */
#ifndef SFX_TESTS_INDEX_FREE_STREAMS_H
#define SFX_TESTS_INDEX_FREE_STREAMS_H

#include "query/index_free/stream/stream.h"
#include "tests/support/generate.h"
#include "tests/support/oracle.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <inttypes.h>
#include <stdlib.h>

/* The sample must be written. */
static inline sfx_stream *stream_of(const sample *input, uint32_t threads) {
    sfx_stream_options options = {.size = sizeof options,
                                  .flags = input->skip_masked ? SFX_STREAM_SKIP_MASKED : 0,
                                  .memory = 64 * SFX_MIB,
                                  .threads = threads,
                                  .alphabet = input->alphabet};
    sfx_stream *stream;
    sfx_error error = {0};
    sfx_status status = sfx_stream_open(input->paths[0], &options, &stream, &error);
    CHECK_STRING(error.message, "");
    REQUIRE(status == SFX_OK);
    return stream;
}

/* A sample that is one file: a raw one keeps only its first record. */
static inline sample one_file(sample_kind kind, sfx_alphabet alphabet, uint64_t size, uint64_t seed,
                              const char *folder) {
    sample input = sample_generate(kind, alphabet, size, seed);
    while (alphabet == SFX_ALPHABET_RAW && input.count > 1) {
        free(input.records[--input.count].letters);
    }
    input.skip_masked = alphabet != SFX_ALPHABET_RAW && seed % 3 == 0;
    sample_write(&input, folder);
    return input;
}

typedef void (*sample_check)(const sample *input, rng *random);

/* Every kind of text in every alphabet. */
static inline void check_samples(sample_check check, uint64_t size) {
    test_path folder = temp_folder();
    uint64_t seed = size;
    for (sample_kind kind = 0; kind < SAMPLE_KINDS; kind++) {
        for (sfx_alphabet alphabet = SFX_ALPHABET_DNA; alphabet <= SFX_ALPHABET_RAW; alphabet++) {
            test_context("seed %" PRIu64 ": %s %s of %" PRIu64, ++seed, sample_kind_name(kind),
                         sfx_alphabet_name(alphabet), size);
            sample input = one_file(kind, alphabet, size, seed, folder.text);
            check(&input, &(rng){seed});
            sample_free(&input);
        }
    }
}

/* Fails each allocation and file operation of a question in turn, until none is left. */
static inline void check_failures(const sample *input, sfx_status (*ask)(sfx_stream *stream)) {
    for (uint64_t step = 1;; step++) {
        test_context("failing step %" PRIu64, step);
        sfx_stream *stream = stream_of(input, 1);
        stream->job.failing_step = step;
        sfx_status status = ask(stream);
        bool reached = stream->job.steps >= step;
        sfx_stream_close(stream);
        if (!reached) {
            CHECK_EQUAL(status, SFX_OK);
            CHECK(step > 5);
            return;
        }
        CHECK(status == SFX_ERROR_MEMORY || status == SFX_ERROR_SYSTEM);
    }
}

#endif
