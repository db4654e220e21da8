/* Ties rows to the text without a random read. A row's witness is its position, the symbol before
 * that, and its head. The rows' witnesses must be those of the text's positions, as multisets,
 * which two products at a random point compare. */
#ifndef SFX_BUILD_WHOLE_WITNESS_H
#define SFX_BUILD_WHOLE_WITNESS_H

#include "build/whole/path.h"

typedef struct {
    sfx_whole *whole;
    sfx_secrets secrets;
    _Atomic uint64_t of_rows;
    _Atomic uint64_t of_text;
} sfx_witnesses;

/* On any thread, once for each frame, by any member. */
void sfx_witness_rows(sfx_witnesses *witnesses, const sfx_rows *rows);

/* Passes over the text, and fails the job unless the products agree. */
SFX_MUST_USE bool sfx_witnesses_agree(sfx_witnesses *witnesses);

#endif
