/* Pairs up primers that come one at a time: first those whose names have one stem, such as gyrA_F
 * and gyrA_R, wherever they stand, and then neighbours. One that is left over is refused. */
#ifndef SFX_IO_PATTERN_PAIRS_H
#define SFX_IO_PATTERN_PAIRS_H

#include "io/patterns/directions.h"
#include "suffice/sequences.h"

/* Set the first three, and zero the rest. */
typedef struct {
    sfx_job *job;
    sfx_lexer *lexer; /* for messages about lines */
    uint64_t memory;  /* 0 for no limit */
    sfx_list primers;
    sfx_list strings;
    uint64_t given; /* the primers before this one are in pairs that were given out */
    sfx_list pair;  /* the letters and the name of the last one */
} sfx_pairs;

/* Only the name of a `named` primer is read for a stem, and for a direction if none is given. */
SFX_MUST_USE bool sfx_pairs_add(sfx_pairs *pairs, const sfx_sequence *primer, bool named,
                                sfx_direction direction);

/* Pairs up all that were added. */
SFX_MUST_USE bool sfx_pairs_match(sfx_pairs *pairs);

/* Gives them out, as SFX_PATTERNS_PAIRS says. False after the last, when more can be added. */
bool sfx_pairs_next(sfx_pairs *pairs, sfx_sequence *pair);

static inline bool sfx_pairs_are_left(const sfx_pairs *pairs) {
    return pairs->given < pairs->primers.count;
}

void sfx_pairs_free(sfx_pairs *pairs);

#endif
