/* What a run of ranks means in an index of both strands. Each place of a string has a row there.
 * So has each place of its reverse complement, in the mirror half of the text. A palindrome, which
 * is its own reverse complement, thus has two rows for each place. All of this shows in SA, so
 * nothing here reads the text. */
#ifndef SFX_QUERY_SURVEY_STRANDS_H
#define SFX_QUERY_SURVEY_STRANDS_H

#include "query/indexed/survey/walker.h"

SFX_INLINE bool sfx_in_mirror(const sfx_index *index, uint64_t position) {
    return position >= sfx_forward_length(&index->facts);
}

/* Where the reverse complement of the `length` letters at `position` starts, in the other half. It
 * lies in the text even if the index is damaged. */
SFX_INLINE uint64_t sfx_opposite_start(const sfx_index *index, uint64_t position, uint64_t length) {
    return sfx_min(sfx_mirror_start(&index->facts, position, length), index->text.length - 1);
}

/* Where those letters, or else their reverse complement, start in the forward half. */
SFX_INLINE uint64_t sfx_forward_start(const sfx_index *index, uint64_t position, uint64_t length) {
    if (!sfx_in_mirror(index, position)) {
        return position;
    }
    return sfx_min(sfx_opposite_start(index, position, length),
                   sfx_forward_length(&index->facts) - 1);
}

/* Whether the walker's view leaves out the row of this position. */
SFX_INLINE bool sfx_is_hidden(const sfx_walker *walker, uint64_t position) {
    return walker->view == SFX_VIEW_FORWARD && sfx_in_mirror(walker->index, position);
}

/* The rows that lie in the forward half. Counting stops at `enough`. */
uint64_t sfx_forward_rows(sfx_walker *walker, sfx_range ranks, uint64_t enough);

/* The rest take all the ranks of a string, and its length. */

bool sfx_is_palindrome(sfx_walker *walker, sfx_range ranks, uint64_t length);

/* Whether the string's first place in the records is a place of its reverse complement only. */
bool sfx_is_first_reversed(sfx_walker *walker, sfx_range ranks, uint64_t length);

/* The string's occurrences in the walker's view. */
SFX_INLINE uint64_t sfx_string_count(sfx_walker *walker, sfx_range ranks, uint64_t length) {
    uint64_t rows = ranks.end - ranks.begin;
    if (walker->view == SFX_VIEW_FORWARD) {
        return sfx_forward_rows(walker, ranks, rows);
    }
    return walker->view == SFX_VIEW_BOTH && sfx_is_palindrome(walker, ranks, length) ? rows / 2
                                                                                     : rows;
}

#endif
