/* One pass over a text that need not fit in memory. Each member streams all of it, since that
 * compares its checksums, and its threads work on its share. */
#ifndef SFX_BUILD_WHOLE_TEXT_PASS_H
#define SFX_BUILD_WHOLE_TEXT_PASS_H

#include "build/whole/path.h"
#include "io/text/text.h"

/* A task's positions, with one before them and two heads after. */
typedef struct {
    sfx_text text; /* its bytes begin at position `origin` */
    uint64_t origin;
    const uint64_t *end; /* the next terminator, followed by the others */
    uint64_t preceding;  /* as a row has it */
} sfx_passage;

typedef void (*sfx_passage_function)(void *context, const sfx_task *task, sfx_passage passage);

bool sfx_pass_over_text(sfx_whole *whole, sfx_passage_function visit, void *context);

SFX_INLINE uint64_t sfx_passage_word(const sfx_passage *passage, uint64_t position) {
    return sfx_text_word(&passage->text, position - passage->origin);
}

/* Moves on from a position with this word and room. */
SFX_INLINE void sfx_passage_step(sfx_passage *passage, uint64_t word, uint64_t room) {
    passage->preceding =
        room == 0 ? sfx_text_code_count(&passage->text) : word >> (64 - passage->text.bits);
    passage->end += room == 0;
}

#endif
