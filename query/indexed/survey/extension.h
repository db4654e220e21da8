/* Tells whether a repeat can be extended by a letter without losing an occurrence. */
#ifndef SFX_QUERY_SURVEY_EXTENSION_H
#define SFX_QUERY_SURVEY_EXTENSION_H

#include "query/indexed/survey/walker.h"

/* How many rows ahead the text is prefetched. */
enum { SFX_ROWS_AHEAD = 16 };

/* Where the symbol before a rank's suffix is stored. */
SFX_INLINE const uint8_t *sfx_address_before(sfx_walker *walker, uint64_t rank) {
    return sfx_text_address(&walker->index->text,
                            sfx_max(sfx_walker_position(walker, rank), 1) - 1);
}

/* Whether the suffixes in view follow different symbols, or one of them starts a segment. */
bool sfx_is_left_diverse(sfx_walker *walker, sfx_range ranks);

/* Whether two suffixes of the forward half, among these that share `length` symbols, part there. */
bool sfx_forward_rows_branch(sfx_walker *walker, sfx_range ranks, uint64_t length);

/* A palindrome reads alike on both strands, so each of its places can be extended along either.
 * This tells whether one letter extends them all. */
bool sfx_palindrome_extends(sfx_walker *walker, sfx_range ranks, uint64_t length);

#endif
