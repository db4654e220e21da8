/* A sample, its index and the truth about it. */
#ifndef SFX_TESTS_INDEXED_FIXTURE_H
#define SFX_TESTS_INDEXED_FIXTURE_H

#include "build/tuning.h"
#include "suffice/query.h"
#include "tests/support/generate.h"
#include "tests/support/oracle.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct {
    sample input;
    oracle truth;
    test_path folder;
    test_path path; /* of the index */
    sfx_index *index;
} fixture;

/* Takes the sample over. */
static inline fixture fixture_of(sample input, uint32_t shards, sfx_tuning tuning) {
    fixture self = {.input = input, .truth = oracle_of(&input), .folder = temp_folder()};
    self.path = path_in(self.folder.text, "index");
    sample_write(&self.input, self.folder.text);
    while (tuning.frame_rows > 1 && tuning.frame_rows * shards > self.truth.length) {
        tuning.frame_rows /= 2;
    }
    sfx_build_options options = {.size = sizeof options,
                                 .flags = (input.skip_masked ? SFX_BUILD_SKIP_MASKED : 0) |
                                          (shards % 3 != 1 ? SFX_BUILD_DOCUMENTS : 0),
                                 .threads = 1,
                                 .shards = shards,
                                 .alphabet = input.alphabet};
    sfx_error error = {0};
    bool opened = sfx_build_tuned(self.path.text, self.input.paths, self.input.path_count, &options,
                                  &tuning, &error) == SFX_OK &&
                  sfx_index_open(self.path.text, NULL, &self.index, &error) == SFX_OK;
    CHECK_STRING(error.message, "");
    REQUIRE(opened);
    return self;
}

static inline void fixture_free(fixture *self) {
    sfx_index_close(self->index);
    remove_path(self->folder.text);
    oracle_free(&self->truth);
    sample_free(&self->input);
}

typedef void (*fixture_check)(const fixture *self, rng *random);

static inline void check_one_index(fixture_check check, uint64_t seed, sample_kind kind,
                                   sfx_alphabet alphabet, uint64_t size, uint32_t shards,
                                   uint64_t frame_rows) {
    test_context("seed %" PRIu64 ": %s %s of %" PRIu64 " in %" PRIu32 " shards, frames of %" PRIu64,
                 seed, sample_kind_name(kind), sfx_alphabet_name(alphabet), size, shards,
                 frame_rows);
    rng random = {seed};
    sample input = sample_generate(kind, alphabet, size, seed);
    input.skip_masked = alphabet != SFX_ALPHABET_RAW && rng_one_in(&random, 4);
    sfx_tuning tuning = {.entry_bytes = rng_between(&random, 4, 5), .frame_rows = frame_rows};
    fixture self = fixture_of(input, shards, tuning);
    check(&self, &random);
    fixture_free(&self);
}

/* Every kind of text in every alphabet, in 1 to 17 shards, with frames of 1 to 512 rows. The
 * sanitizers get a third. */
static inline void check_small_indexes(fixture_check check) {
    uint64_t seed = 0;
    for (sample_kind kind = 0; kind < SAMPLE_KINDS; kind++) {
        for (sfx_alphabet alphabet = SFX_ALPHABET_DNA; alphabet <= SFX_ALPHABET_RAW; alphabet++) {
            for (uint64_t size = 150; size <= 3000; size *= 20, seed++) {
                if (is_sanitized() && seed % 3 != 0) {
                    continue;
                }
                check_one_index(check, seed, kind, alphabet, size, (uint32_t)(seed % 17 + 1),
                                UINT64_C(1) << (seed / 2 % 10));
            }
        }
    }
}

/* Frames of several groups, up to the full size. */
static inline void check_large_indexes(fixture_check check) {
    check_one_index(check, 100, SAMPLE_RANDOM, SFX_ALPHABET_DNA, 150000, 1, 32768);
    check_one_index(check, 101, SAMPLE_MUTATED, SFX_ALPHABET_DNA, 150000, 3, 32768);
    check_one_index(check, 102, SAMPLE_ALL_EQUAL, SFX_ALPHABET_DNA, 100000, 2, 32768);
    check_one_index(check, 103, SAMPLE_PERIODIC, SFX_ALPHABET_PROTEIN, 60000, 2, 4096);
    check_one_index(check, 104, SAMPLE_FIBONACCI, SFX_ALPHABET_RAW, 60000, 5, 8192);
}

#endif
