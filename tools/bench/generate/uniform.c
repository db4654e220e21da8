/* One record of uniform bases. */
#include "fasta.h"
#include "generators.h"

void make_uniform(uint64_t *state, const uint64_t *numbers) {
    fasta_record record = fasta_begin("random", 0);
    fasta_put_uniform(&record, numbers[0], state);
    fasta_end(&record);
}
