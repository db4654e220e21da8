/* A sample is a test's input: records in memory, which can be written out as files. */
#ifndef SFX_TESTS_SAMPLE_H
#define SFX_TESTS_SAMPLE_H

#include "suffice/base.h"
#include "tests/support/files.h"

typedef struct {
    char name[24]; /* r0, r1, ... */
    uint8_t *letters;
    uint64_t length;
} sample_record;

/* Start from  sample input = {.alphabet = SFX_ALPHABET_DNA}; */
typedef struct {
    sfx_alphabet alphabet; /* never auto */
    bool skip_masked;
    sample_record *records;
    uint64_t count;
    const char **paths; /* once written */
    size_t path_count;
} sample;

/* Each adds a record. The first returns its letters, zeroed, for the caller to fill. */
uint8_t *sample_extend(sample *input, uint64_t length);
void sample_add(sample *input, const void *letters, uint64_t length);
void sample_add_string(sample *input, const char *letters);

/* Writes one FASTA file into `folder`, or a file for each raw record, and sets `paths`. */
void sample_write(sample *input, const char *folder);

void sample_free(sample *input);

#endif
