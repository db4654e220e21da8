/* Patterns drawn from the sequence on stdin. */
#include "fasta.h"
#include "generators.h"
#include "random.h"
#include "sequence.h"
#include "support.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_FAILED_DRAWS = 100000 };

static bool all_bases(const char *letters, uint64_t count) {
    for (uint64_t i = 0; i < count; i++) {
        if (strchr("ACGT", letters[i]) == NULL) {
            return false;
        }
    }
    return true;
}

void make_pieces(uint64_t *state, const uint64_t *numbers) {
    uint64_t length = numbers[1];
    sequence whole = read_sequence();
    for (uint64_t number = 0, failed = 0; number < numbers[0];) {
        if (length > whole.length || failed++ == MOST_FAILED_DRAWS) {
            die("the sequence has too few pieces of that length");
        }
        const char *piece = whole.letters + random_below(state, whole.length - length + 1);
        if (all_bases(piece, length)) {
            fasta_record record = fasta_begin("p", number++);
            fasta_put(&record, piece, length);
            fasta_end(&record);
            failed = 0;
        }
    }
    free(whole.letters);
}
