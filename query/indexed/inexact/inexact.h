/* Finds where a pattern matches with mismatches, or through letters that stand for several. */
#ifndef SFX_QUERY_INEXACT_H
#define SFX_QUERY_INEXACT_H

#include "query/matching/letter_sets.h"

/* Takes some positions, which it may overwrite. False stops the search. */
typedef bool (*sfx_position_sink)(void *context, uint64_t *positions, uint64_t count);

/* Gives each hit's position once, in no order. `seeds` is working space, from all zeros. False if
 * the sink stopped it, or on failure. */
bool sfx_find_inexact(const sfx_index *index, sfx_job *job, const sfx_matcher *matcher,
                      uint64_t mismatches, sfx_list *seeds, sfx_position_sink sink, void *context);

#endif
