#include "satellite.h"

#include "dna.h"
#include "random.h"
#include "support.h"

#include <string.h>

enum { MIN_MONOMERS = 4, MAX_MONOMERS = 16 };

/* Per mille: of a unit's monomers from the genome's, and of an array's copies from its unit. */
enum { MONOMER_DIVERGENCE = 150, MIN_DIVERGENCE = 10, MAX_DIVERGENCE = 20 };

void satellite_put(fasta_record *record, const char *monomer, uint64_t length, uint64_t *state) {
    char unit[MAX_MONOMERS * MONOMER];
    uint64_t size = MONOMER * random_between(state, MIN_MONOMERS, MAX_MONOMERS);
    memcpy(unit, monomer, MONOMER);
    dna_tile(unit, MONOMER, size);
    dna_mutate(unit, size, MONOMER_DIVERGENCE, state);
    dna_mask(unit, size);
    uint64_t divergence = random_between(state, MIN_DIVERGENCE, MAX_DIVERGENCE);
    for (uint64_t at = 0; at < length; at += size) {
        char copy[sizeof unit];
        memcpy(copy, unit, size);
        dna_mutate(copy, size, divergence, state);
        fasta_put(record, copy, least(size, length - at));
    }
}
