#include "repeats.h"

#include "dna.h"
#include "random.h"

#include <string.h>

enum { MAX_SPACER = 1040, MIN_COPY = 60, MIN_TAIL = 8, MAX_MOTIF = 6 };

typedef struct {
    uint64_t copies;    /* in 1000 elements; what the families leave are microsatellites */
    uint64_t length;    /* of the consensus */
    uint64_t truncated; /* in 100 copies; they lose their start */
    uint64_t max_tail;  /* of poly-A; 0 for none */
    uint64_t youngest;  /* divergence from the consensus, per mille */
    uint64_t oldest;
} family;

/* Copies and spacers are set to give the shares of the genome on the right. A larger genome has
 * more copies of each family, and so more long matches. */
static const family families[FAMILY_COUNT] = {
    {330, 300, 0, 40, 20, 150},   /* like Alu, 10% */
    {135, 6000, 96, 40, 40, 220}, /* like L1, 17% */
    {110, 260, 50, 0, 220, 340},  /* like MIR, 2% */
    {80, 3300, 100, 0, 240, 350}, /* like L2, 5% */
    {40, 5500, 95, 0, 140, 260},  /* like a retrovirus, 4% */
    {100, 450, 30, 0, 130, 250},  /* like a lone LTR, 4% */
    {55, 2400, 90, 0, 150, 270},  /* like a DNA transposon, 3% */
};

void repeats_invent(repeat_library *library, uint64_t *state) {
    for (size_t i = 0; i < FAMILY_COUNT; i++) {
        dna_fill_human(library->consensus[i], families[i].length, state);
    }
}

static uint64_t copy_length(const family *kind, uint64_t *state) {
    if (random_below(state, 100) >= kind->truncated) {
        return kind->length;
    }
    return random_skewed(state, MIN_COPY, kind->length * 2 / 3);
}

static uint64_t add_copy(const family *kind, const char *consensus, char *bases, uint64_t *state) {
    uint64_t length = copy_length(kind, state);
    memcpy(bases, consensus + kind->length - length, length);
    if (kind->max_tail > 0) {
        uint64_t tail = random_skewed(state, MIN_TAIL, kind->max_tail);
        memset(bases + length, 'A', tail);
        length += tail;
    }
    uint64_t divergence = random_between(state, kind->youngest, kind->oldest);
    dna_mutate(bases, length, divergence, state);
    if (random_below(state, 2) == 0) {
        dna_reverse_complement(bases, length);
    }
    return length;
}

static uint64_t add_microsatellite(char *bases, uint64_t *state) {
    uint64_t motif = random_between(state, 1, MAX_MOTIF);
    uint64_t length = random_skewed(state, 15, 150);
    dna_fill_human(bases, motif, state);
    dna_tile(bases, motif, length);
    dna_mutate(bases, length, random_below(state, 80), state);
    return length;
}

static uint64_t add_repeat(const repeat_library *library, char *bases, uint64_t *state) {
    uint64_t draw = random_below(state, 1000);
    for (size_t i = 0; i < FAMILY_COUNT; i++) {
        if (draw < families[i].copies) {
            return add_copy(&families[i], library->consensus[i], bases, state);
        }
        draw -= families[i].copies;
    }
    return add_microsatellite(bases, state);
}

void repeats_fill(const repeat_library *library, char *bases, uint64_t length, uint64_t *state) {
    for (uint64_t at = 0, element = 0, size; at < length; at += size, element++) {
        if (element % 2 == 0) {
            size = random_below(state, MAX_SPACER);
            dna_fill_human(bases + at, size, state);
        } else {
            size = add_repeat(library, bases + at, state);
            dna_mask(bases + at, size);
        }
    }
}
