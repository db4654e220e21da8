/* Copies of the sequence on stdin, each with substitutions of its own. */
#include "fasta.h"
#include "generators.h"
#include "random.h"
#include "sequence.h"
#include "support.h"

#include <stdlib.h>
#include <string.h>

static void substitute(char *letter, uint64_t *state) {
    char old = *letter;
    while (*letter == old) {
        *letter = random_base(state);
    }
}

void make_haplotypes(uint64_t *state, const uint64_t *numbers) {
    uint64_t copies = numbers[0];
    uint64_t spacing = numbers[1];
    sequence original = read_sequence();
    char *copy = resize(NULL, original.length);
    for (uint64_t number = 0; number < copies; number++) {
        memcpy(copy, original.letters, original.length);
        for (uint64_t left = original.length / spacing; left > 0; left--) {
            substitute(&copy[random_below(state, original.length)], state);
        }
        fasta_record record = fasta_begin("hap", number);
        fasta_put(&record, copy, original.length);
        fasta_end(&record);
    }
    free(original.letters);
    free(copy);
}
