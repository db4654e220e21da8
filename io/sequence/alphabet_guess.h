/* Tells DNA from protein: the input by its first letters, and each record by its own. At the end it
 * warns of what the alphabet could not take as it was meant. */
#ifndef SFX_IO_SEQUENCE_ALPHABET_GUESS_H
#define SFX_IO_SEQUENCE_ALPHABET_GUESS_H

#include "io/sequence/reader.h"

typedef struct {
    uint64_t letters; /* other than N and X, which mask */
    uint64_t bases;   /* A, C, G, T, U */
    uint64_t foreign; /* outside the IUPAC nucleotide codes */
    uint64_t masked;  /* X */
} sfx_composition;

/* The records of some kind, and the first of them. */
typedef struct {
    uint64_t records;
    uint64_t letters;
    char path[256];
    char name[104];
    sfx_first_seen place;
} sfx_finding;

/* Set the first two, and zero the rest. */
typedef struct {
    sfx_alphabet alphabet; /* auto until it is settled */
    const char *dna_for;   /* as in sfx_record_stream */
    sfx_composition start; /* of the input, until then */
    sfx_composition record;
    sfx_composition before_foreign; /* of the record, once it has had such a letter */
    uint8_t first_letter;           /* of the record, or 0 */
    sfx_finding dna;
    sfx_finding protein;
    sfx_finding stray; /* DNA with a few letters that are not */
    sfx_finding gaps;  /* counts files */
    bool gaps_are_from_grep;
} sfx_guess;

/* Takes letters that the reader has just given. */
void sfx_guess_add(sfx_guess *guess, const sfx_reader *reader, const uint8_t *letters,
                   size_t count);

/* The same, once the alphabet is DNA. */
void sfx_guess_add_tract(sfx_guess *guess, const sfx_tract *tract);

void sfx_guess_end_record(sfx_guess *guess, const sfx_reader *reader);
void sfx_guess_end_file(sfx_guess *guess, const sfx_reader *reader);

/* Whether it has seen enough to settle. */
bool sfx_guess_can_settle(const sfx_guess *guess);

/* Sets the alphabet to what the letters look like, or to `asked`. It refuses `dna` for protein. */
SFX_MUST_USE bool sfx_guess_settle(sfx_guess *guess, const sfx_reader *reader, sfx_job *job,
                                   sfx_alphabet asked);

/* Warns of records of the other alphabet, of stray letters in DNA, and of gaps. */
void sfx_guess_report(const sfx_guess *guess, sfx_job *job);

#endif
