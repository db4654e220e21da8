/* Each generator writes FASTA to stdout, from a random state and the numbers after the seed. */
#ifndef SFX_GENERATE_GENERATORS_H
#define SFX_GENERATE_GENERATORS_H

#include <stdint.h>

void make_fibonacci(uint64_t *state, const uint64_t *numbers);
void make_haplotypes(uint64_t *state, const uint64_t *numbers);
void make_human(uint64_t *state, const uint64_t *numbers);
void make_marked_human(uint64_t *state, const uint64_t *numbers);
void make_periodic(uint64_t *state, const uint64_t *numbers);
void make_pieces(uint64_t *state, const uint64_t *numbers);
void make_reads(uint64_t *state, const uint64_t *numbers);
void make_uniform(uint64_t *state, const uint64_t *numbers);

#endif
