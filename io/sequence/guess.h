/* Tells DNA from protein by the first letters of the input. */
#ifndef SFX_IO_GUESS_H
#define SFX_IO_GUESS_H

#include "io/base/job.h"

/* Start from all zeros. */
typedef struct {
    uint64_t letters; /* other than N */
    uint64_t bases;   /* A, C, G, T, U */
    uint64_t foreign; /* outside the IUPAC nucleotide codes */
    const char *path; /* of the first record with a foreign letter */
    uint64_t line;
} sfx_alphabet_guess;

/* `path` must outlive the guess. */
void sfx_guess_begin_record(sfx_alphabet_guess *guess, const char *path, uint64_t line);

/* Returns true once it has seen enough. */
bool sfx_guess_add(sfx_alphabet_guess *guess, const uint8_t *letters, size_t count);

/* Replaces `auto` by what the letters look like, and refuses `dna` for protein. */
SFX_MUST_USE bool sfx_guess_settle(const sfx_alphabet_guess *guess, sfx_job *job,
                                   sfx_alphabet *alphabet);

/* Whether some letters, at least one, are copies of N. They tell nothing, and can go on for long,
 * so whoever keeps the input until the guess is settled keeps only their number. */
bool sfx_guess_ignores(const uint8_t *letters, size_t count);

#endif
