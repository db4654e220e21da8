/* A centromere's array: near-identical copies of a higher-order unit, which is a few diverged
 * copies of one monomer. */
#ifndef SFX_GENERATE_SATELLITE_H
#define SFX_GENERATE_SATELLITE_H

#include "fasta.h"

enum { MONOMER = 171 };

void satellite_put(fasta_record *record, const char *monomer, uint64_t length, uint64_t *state);

#endif
