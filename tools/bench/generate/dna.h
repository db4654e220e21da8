/* Makes and changes runs of bases. A change keeps the case of each. */
#ifndef SFX_GENERATE_DNA_H
#define SFX_GENERATE_DNA_H

#include <stdint.h>

void dna_fill_uniform(char *bases, uint64_t length, uint64_t *state);

/* With 41% G and C. */
void dna_fill_human(char *bases, uint64_t length, uint64_t *state);

/* Repeats the first `unit` bases up to `length`. */
void dna_tile(char *bases, uint64_t unit, uint64_t length);

/* Substitutes about `per_mille` in a thousand, and keeps the share of G and C near 41%. */
void dna_mutate(char *bases, uint64_t length, uint64_t per_mille, uint64_t *state);

void dna_reverse_complement(char *bases, uint64_t length);

/* To lower case. */
void dna_mask(char *bases, uint64_t length);

#endif
