/* Asks questions of an index whose files have been overwritten here and there. */
#ifndef SFX_TESTS_QUERY_DAMAGE_H
#define SFX_TESTS_QUERY_DAMAGE_H

#include "io/format/layout.h"
#include "tests/query/fixture.h"

static inline void damage(uint8_t *bytes, uint64_t size, rng *random) {
    uint64_t at = rng_below(random, size);
    uint64_t count = rng_skewed(random, 1, size - at);
    if (rng_one_in(random, 2)) {
        rng_fill(random, bytes + at, count);
    } else {
        memset(bytes + at, rng_one_in(random, 2) ? 0 : 0xff, count);
    }
}

/* `ask` gets the fixture with the damaged index in place of its own. */
static inline void ask_when_damaged(const fixture *self, rng *random, fixture_check ask) {
    enum { ROUNDS = 200 };
    const char *const names[] = {SFX_FILE_TEXT, SFX_FILE_SUMMARY, SFX_FILE_INVERSE, "shard-00000"};
    uint64_t opened = 0;
    for (uint64_t round = 0; round < ROUNDS; round++) {
        test_path path = path_in(self->path.text, names[round % SFX_COUNT_OF(names)]);
        uint64_t size;
        uint8_t *sound = read_file(path.text, &size);
        uint8_t *damaged = read_file(path.text, &size);
        damage(damaged, size, random);
        write_file(path.text, damaged, size);
        fixture copy = *self;
        sfx_status status = sfx_index_open(self->path.text, NULL, &copy.index, NULL);
        CHECK(status == SFX_OK || status == SFX_ERROR_INDEX);
        if (status == SFX_OK) {
            opened++;
            ask(&copy, random);
        }
        sfx_index_close(copy.index);
        write_file(path.text, sound, size);
        free(sound);
        free(damaged);
    }
    CHECK(opened > ROUNDS / 4);
}

static inline void check_damaged_indexes(fixture_check check) {
    check_one_index(check, 1, SAMPLE_GAPPED, SFX_ALPHABET_DNA, 3000, 2, 4);
    check_one_index(check, 2, SAMPLE_IDENTICAL, SFX_ALPHABET_PROTEIN, 3000, 1, 128);
    check_one_index(check, 3, SAMPLE_PERIODIC, SFX_ALPHABET_RAW, 40000, 1, 4096);
}

#endif
