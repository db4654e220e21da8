/* What both paths do with suffixes that are still tied: rounds of prefix doubling for as long as
 * those pay, and then DC3, which keeps the worst case linear. Each path has its own doubling. */
#ifndef SFX_BUILD_SORT_REFINE_H
#define SFX_BUILD_SORT_REFINE_H

#include "build/settings.h"
#include "build/sort/tuples/workspace.h"

/* The rounds of a prefix doubling so far. Set `patience`, and zero the rest. */
typedef struct {
    uint64_t patience; /* rounds that need not pay */
    uint64_t done;
    uint64_t tied_before;
} sfx_rounds;

/* Whether another round is due, rather than DC3. A round pays if it settles an eighth of the tied
 * suffixes, so the rounds' total work is linear. */
bool sfx_keeps_doubling(const sfx_settings *settings, sfx_rounds *rounds, uint64_t tied);

/* A suffix's rank so far is that at which its group of tied suffixes begins. */
typedef struct {
    uint64_t rank;
    bool tied;
} sfx_rank_so_far;

/* Suffixes in text order: all that are tied, and at least the settled one after each run of those.
 */
typedef struct {
    uint64_t count;
    uint64_t limit; /* no rank exceeds it */
    void *context;
    /* Gives suffix number 0, 1 and so on. The suffixes are gone through twice. */
    sfx_rank_so_far (*get)(void *context, uint64_t number);
    /* Takes the final rank of the tied suffix that was just given. */
    void (*settle)(void *context, uint64_t number, uint64_t rank);
} sfx_tied_suffixes;

SFX_MUST_USE bool sfx_settle_by_dc3(sfx_workspace *space, const sfx_tied_suffixes *suffixes);

#endif
