/* Checks rows of SA and LCP against a text in memory, trusting nothing else. Neighbours must agree
 * on as many symbols as their LCP says, with no terminator among those, and be in order at the
 * next. If every pair passes and the positions are a permutation, both arrays are right. */
#ifndef SFX_BUILD_NEIGHBOURS_H
#define SFX_BUILD_NEIGHBOURS_H

#include "build/rows/fingerprints/substrings.h"
#include "build/rows/heads.h"

/* All zeros is a closed checker. */
typedef struct {
    sfx_job *job;
    sfx_hasher *hasher;
    sfx_prefixes prefixes;
    uint64_t fingerprint_from; /* shorter prefixes are compared directly */
} sfx_checker;

uint64_t sfx_checker_memory(const sfx_text *text);

/* A `fingerprint_from` of 0 takes the default. Close the checker even if this fails. */
SFX_MUST_USE bool sfx_checker_open(sfx_checker *checker, sfx_job *job, const sfx_text *text,
                                   uint64_t base, uint64_t fingerprint_from, uint32_t threads);
void sfx_checker_close(sfx_checker *checker);

/* Fills in the rows' heads, and returns the rank of a wrong row or SFX_ROWS_RIGHT. */
uint64_t sfx_check_rows(const sfx_checker *checker, sfx_rows *rows);

#endif
