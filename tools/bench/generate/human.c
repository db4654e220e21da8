/* A human-like genome. A chromosome is two arms around a satellite array, and an arm is a row of
 * stretches. An original stretch depends on its number alone, so a segmental duplication makes an
 * earlier one again and mutates it: one stretch is all that is ever held in memory. */
#include "dna.h"
#include "fasta.h"
#include "generators.h"
#include "random.h"
#include "repeats.h"
#include "satellite.h"
#include "support.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MARKER "GATTACACGCGTATCGACCGTTAGCGCATACGGTCGAATCGCGTACCT"

enum { MIN_LENGTH = 10000, MIN_STRETCH = 10000, MAX_STRETCH = 300000 };
enum { DUPLICATED_PERCENT = 4, MAX_DUPLICATE_PER_MILLE = 50, STRETCHES_A_GAP = 100 };

/* The relative sizes of the chromosomes. */
static const uint64_t shares[] = {80, 78, 64, 62, 59, 55, 52, 47, 45, 43, 44, 43,
                                  37, 35, 33, 29, 27, 26, 19, 21, 15, 17, 51, 18};
enum { ALL_SHARES = 1000 };

typedef struct {
    uint64_t state;
    uint64_t stretch_seed;
    uint64_t originals;   /* stretches so far */
    uint64_t first_local; /* the first original of this chromosome */
    uint64_t written;     /* bases in stretches */
    uint64_t duplicated;  /* those in copies */
    fasta_record record;
    repeat_library library;
    char monomer[MONOMER];
    char stretch[MAX_STRETCH + MAX_ELEMENT];
} genome;

/* Returns its length, which is at most `room`. */
static uint64_t make_original(genome *self, uint64_t number, uint64_t room) {
    uint64_t state = self->stretch_seed + number;
    state = random_word(&state);
    uint64_t length = random_skewed(&state, MIN_STRETCH, MAX_STRETCH);
    length = least(length, room);
    repeats_fill(&self->library, self->stretch, length, &state);
    return length;
}

/* Half come from this chromosome, and a third are inverted. */
static uint64_t make_duplicate(genome *self, uint64_t room) {
    uint64_t *state = &self->state;
    uint64_t first = random_below(state, 2) == 0 ? self->first_local : 0;
    uint64_t last = self->originals - 1;
    uint64_t length = make_original(self, random_between(state, least(first, last), last), room);
    dna_mutate(self->stretch, length, random_between(state, 1, MAX_DUPLICATE_PER_MILLE), state);
    if (random_below(state, 3) == 0) {
        dna_reverse_complement(self->stretch, length);
    }
    self->duplicated += length;
    return length;
}

static void put_arm(genome *self, uint64_t length) {
    for (uint64_t at = 0, size; at < length; at += size) {
        if (random_below(&self->state, STRETCHES_A_GAP) == 0) {
            fasta_put_gap(&self->record, random_skewed(&self->state, 100, 50000));
        }
        if (100 * self->duplicated < DUPLICATED_PERCENT * self->written &&
            random_below(&self->state, 4) == 0) {
            size = make_duplicate(self, length - at);
        } else {
            size = make_original(self, self->originals++, length - at);
        }
        fasta_put(&self->record, self->stretch, size);
        self->written += size;
    }
}

/* `length` leaves out the gaps: one at the start, one after the array, and a few in the arms. */
static void put_chromosome(genome *self, uint64_t length) {
    uint64_t array = length * random_between(&self->state, 10, 30) / 1000;
    uint64_t short_arm = length * random_between(&self->state, 20, 48) / 100;
    self->first_local = self->originals;
    fasta_put_gap(&self->record, length / 10000 + 1);
    put_arm(self, short_arm);
    satellite_put(&self->record, self->monomer, array, &self->state);
    fasta_put_gap(&self->record, length / 100 + 1);
    put_arm(self, length - short_arm - array);
}

/* `length` includes `ending`. Returns the length of the last record. */
static uint64_t put_genome(uint64_t *state, uint64_t length, const char *ending) {
    if (length < MIN_LENGTH) {
        die("a human-like genome needs a LENGTH of 10000 or more");
    }
    genome *self = memset(resize(NULL, sizeof *self), 0, sizeof *self);
    self->state = random_word(state);
    self->stretch_seed = random_word(state);
    repeats_invent(&self->library, state);
    dna_fill_human(self->monomer, MONOMER, state);
    uint64_t left = length - strlen(ending);
    for (size_t number = 1; number < COUNT_OF(shares); number++) {
        uint64_t size = length / ALL_SHARES * shares[number - 1];
        self->record = fasta_begin("chr", number);
        put_chromosome(self, size);
        fasta_end(&self->record);
        left -= size;
    }
    self->record = fasta_begin("chr", COUNT_OF(shares));
    put_chromosome(self, left);
    fasta_put(&self->record, ending, strlen(ending));
    fasta_end(&self->record);
    uint64_t end = self->record.length;
    free(self);
    return end;
}

void make_human(uint64_t *state, const uint64_t *numbers) {
    put_genome(state, numbers[0], "");
}

void make_marked_human(uint64_t *state, const uint64_t *numbers) {
    uint64_t end = put_genome(state, numbers[0], MARKER);
    fprintf(stderr, "chr%zu\t%" PRIu64 "\t%" PRIu64 "\t" MARKER "\n", COUNT_OF(shares),
            end - strlen(MARKER), end);
}
