/* Chooses seeds by the pigeonhole principle: if disjoint stretches of a pattern allow e1, e2, ...
 * mismatches, and (e1 + 1) + (e2 + 1) + ... exceeds k, then every hit with at most k mismatches
 * stays within the allowance of at least one stretch. */
#ifndef SFX_QUERY_INEXACT_SEEDS_H
#define SFX_QUERY_INEXACT_SEEDS_H

#include "query/matching/letter_sets.h"

typedef struct {
    uint64_t begin;
    uint64_t end; /* at most a head's length further */
    uint64_t errors;
} sfx_seed;

/* Fills a list of sfx_seed with the plan that is expected to cost least. It is left empty when that
 * is to scan the whole text. */
SFX_MUST_USE bool sfx_choose_seeds(sfx_list *seeds, sfx_job *job, const sfx_text *text,
                                   const sfx_matcher *matcher, uint64_t mismatches);

#endif
