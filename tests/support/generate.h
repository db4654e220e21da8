/* Seeded samples of the kinds that trouble suffix sorters. */
#ifndef SFX_TESTS_GENERATE_H
#define SFX_TESTS_GENERATE_H

#include "tests/support/sample.h"

typedef enum {
    SAMPLE_RANDOM,    /* one to three records */
    SAMPLE_PERIODIC,  /* tandem repeats of one unit, of 2 to 300 letters */
    SAMPLE_FIBONACCI, /* one record over two letters */
    SAMPLE_ALL_EQUAL, /* one letter, often the least, in one to three records */
    SAMPLE_TINY,      /* up to four records of one to three letters, whatever the size asked */
    SAMPLE_IDENTICAL, /* many copies of one record */
    SAMPLE_MUTATED,   /* copies of one record, with substitutions and trimmed ends */
    SAMPLE_GAPPED,    /* repeats, with lower case, unmatchable runs and empty records */
    SAMPLE_RUNS,      /* runs of a few short units, of like lengths, between like flanks */
    SAMPLE_KINDS
} sample_kind;

const char *sample_kind_name(sample_kind kind);

/* About `size` letters, of which at least one is matchable, also under `skip_masked`. Raw samples
 * are rich in 0 bytes, and have no empty record. */
sample sample_generate(sample_kind kind, sfx_alphabet alphabet, uint64_t size, uint64_t seed);

#endif
