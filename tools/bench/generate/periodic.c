/* One unit, repeated. Only the unit and a block are held in memory. */
#include "dna.h"
#include "fasta.h"
#include "generators.h"
#include "support.h"

#include <stdlib.h>

void make_periodic(uint64_t *state, const uint64_t *numbers) {
    uint64_t length = numbers[0];
    uint64_t unit = least(numbers[1], length);
    uint64_t size = unit * (BLOCK / unit + 1);
    char *units = resize(NULL, size);
    if (unit <= 2) {
        units[0] = 'A';
        units[1] = 'C';
    } else {
        dna_fill_uniform(units, unit, state);
    }
    dna_tile(units, unit, size);
    fasta_record record = fasta_begin("periodic", 0);
    while (record.length < length) {
        fasta_put(&record, units, least(length - record.length, size));
    }
    fasta_end(&record);
    free(units);
}
