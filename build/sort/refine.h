/* What both paths do with suffixes that are still tied: rounds of prefix doubling for as long as
 * those pay, and then DC3, which keeps the worst case linear. Each path has its own doubling. */
#ifndef SFX_BUILD_SORT_REFINE_H
#define SFX_BUILD_SORT_REFINE_H

#include "build/settings.h"
#include "build/sort/dc3.h"

/* The rounds of a prefix doubling so far. Set `patience`, and zero the rest. */
typedef struct {
    uint64_t patience; /* rounds that need not pay */
    uint64_t done;
    uint64_t tied_before;
} sfx_rounds;

/* Whether another round is due, rather than DC3. A round pays if it settles an eighth of the tied
 * suffixes, so the rounds' total work is linear. */
bool sfx_keeps_doubling(const sfx_settings *settings, sfx_rounds *rounds, uint64_t tied);

/* Two tied suffixes compare by the ranks that follow them, and the first settled rank decides. So
 * DC3 needs only the string of each run of tied suffixes, with the settled one that ends it. Each
 * has a label, by which its path knows it again. All zeros is a closed one. */
typedef struct {
    sfx_name_string names;
    sfx_name_string labels;
    sfx_name_string ranks;
} sfx_tied_string;

/* For at most `length` suffixes. Close it even if this fails. */
SFX_MUST_USE bool sfx_tied_string_open(sfx_tied_string *string, sfx_workspace *space,
                                       uint64_t length, uint64_t greatest_rank,
                                       uint64_t greatest_label);
void sfx_tied_string_close(sfx_tied_string *string);

/* The most scratch that it takes, with DC3's. */
uint64_t sfx_tied_string_scratch(uint64_t length, uint64_t greatest_rank, uint64_t greatest_label);

/* What one task adds to it: at most SFX_TIED_PIECE suffixes. */
enum { SFX_TIED_PIECE = 1 << 14 };
typedef struct {
    uint8_t *names;
    uint8_t *labels;
    uint64_t name_bytes;
    uint64_t label_bytes;
    uint64_t count;
} sfx_tied_piece;

static inline sfx_tied_piece sfx_tied_piece_for(const sfx_tied_string *string,
                                                const sfx_task *task) {
    return (sfx_tied_piece){sfx_tape_room(task, 0), sfx_tape_room(task, 1),
                            sfx_name_bytes(&string->names), sfx_name_bytes(&string->labels), 0};
}

SFX_INLINE void sfx_tied_put(sfx_tied_piece *piece, uint64_t name, uint64_t label, bool needed) {
    sfx_store64(piece->names + piece->count * piece->name_bytes, name);
    sfx_store64(piece->labels + piece->count * piece->label_bytes, label);
    piece->count += needed;
}

/* Takes the task's turn. */
void sfx_tied_append(sfx_tied_string *string, const sfx_task *task, const sfx_tied_piece *piece);

/* Seals the string, and runs DC3. */
SFX_MUST_USE bool sfx_rank_tied_string(sfx_tied_string *string, sfx_workspace *space);

typedef struct {
    uint64_t count;
    const uint64_t *names;
    const uint64_t *labels;
    const uint64_t *ranks;
} sfx_ranked_piece;

typedef void (*sfx_ranked_function)(void *context, const sfx_task *task,
                                    const sfx_ranked_piece *piece);

/* Hands out this member's share of the result, on all threads. */
SFX_MUST_USE bool sfx_read_ranked_string(const sfx_tied_string *string, const sfx_workspace *space,
                                         sfx_ranked_function take, void *context);

#endif
