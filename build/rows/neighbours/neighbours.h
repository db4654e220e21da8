/* Checks rows of SA and LCP against a text in memory, trusting nothing else. Neighbours must agree
 * on as many symbols as their LCP says, with no terminator among those, and be in order at the
 * next. If every pair passes and the positions are a permutation, both arrays are right. */
#ifndef SFX_BUILD_NEIGHBOURS_H
#define SFX_BUILD_NEIGHBOURS_H

#include "build/rows/fingerprints/substrings.h"
#include "build/rows/heads.h"

/* All zeros is a closed one. */
typedef struct {
    sfx_job *job;
    sfx_hasher *hasher;
    sfx_prefixes prefixes;
    uint64_t fingerprint_from; /* shorter prefixes are compared directly */
} sfx_neighbour_check;

uint64_t sfx_neighbour_check_memory(const sfx_text *text);

/* A `fingerprint_from` of 0 takes the default. Close it even if this fails. */
SFX_MUST_USE bool sfx_neighbour_check_open(sfx_neighbour_check *check, sfx_job *job,
                                           const sfx_text *text, uint64_t base,
                                           uint64_t fingerprint_from, uint32_t threads);
void sfx_neighbour_check_close(sfx_neighbour_check *check);

/* Fills in the rows' heads, and returns the rank of a wrong row or SFX_ROWS_RIGHT. */
uint64_t sfx_check_neighbours(const sfx_neighbour_check *check, sfx_rows *rows);

#endif
