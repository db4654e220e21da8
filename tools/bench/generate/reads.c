/* Many records of uniform bases, all of one length. */
#include "fasta.h"
#include "generators.h"

void make_reads(uint64_t *state, const uint64_t *numbers) {
    uint64_t count = numbers[0];
    uint64_t length = numbers[1];
    for (uint64_t number = 0; number < count; number++) {
        fasta_record record = fasta_begin("read", number);
        fasta_put_uniform(&record, length, state);
        fasta_end(&record);
    }
}
