/* Finds where a pattern matches with mismatches, or through letters that stand for several. */
#ifndef SFX_QUERY_INEXACT_MISMATCHES_H
#define SFX_QUERY_INEXACT_MISMATCHES_H

#include "query/indexed/inexact/scheme.h"

/* Takes some positions, which it may overwrite. False stops the search. */
typedef bool (*sfx_position_sink)(void *context, uint64_t *positions, uint64_t count);

/* Gives the position of each hit of the scheme's pattern once, in no order, from all of the text.
 * Unless `tally` is NULL, some hits are only added to it, a range of ranks at a time. False if the
 * sink stopped it, or on failure. */
bool sfx_find_with_mismatches(sfx_scheme *scheme, uint64_t mismatches, uint64_t *tally,
                              sfx_position_sink sink, void *context);

#endif
