/* The text, segments, SA and LCP of a sample, from their definitions. It shares no code with the
 * libraries. */
#ifndef SFX_TESTS_ORACLE_H
#define SFX_TESTS_ORACLE_H

#include "tests/support/sample.h"

typedef struct {
    uint64_t record;
    uint64_t start; /* in the record */
    uint64_t end;
    uint64_t offset; /* in the text */
} oracle_segment;

typedef struct {
    uint8_t *text; /* as exported: a terminator is a 0 byte */
    bool *is_terminator;
    uint64_t length;
    uint64_t letters; /* unmatchable ones included */
    oracle_segment *segments;
    uint64_t segment_count;
    uint64_t *sa;
    uint64_t *lcp;
} oracle;

/* Uses brute force on a small text, and libdivsufsort with Kasai's algorithm on any other. */
oracle oracle_of(const sample *input);

/* Each uses one method, whatever the size. */
oracle oracle_by_brute_force(const sample *input);
oracle oracle_by_divsufsort(const sample *input);

void oracle_free(oracle *truth);

/* The common prefix of the suffixes at two positions, by comparing them. */
uint64_t oracle_common_prefix(const oracle *truth, uint64_t a, uint64_t b);

/* What a letter is in the text, or -1 if it ends a segment. */
int oracle_symbol(const sample *input, uint8_t letter);

#endif
