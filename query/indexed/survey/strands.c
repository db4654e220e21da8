/* Tells the strands of a run's rows apart by their positions. */
#include "query/indexed/survey/strands.h"

uint64_t sfx_forward_rows(sfx_walker *walker, sfx_range ranks, uint64_t enough) {
    uint64_t rows = 0;
    for (uint64_t rank = ranks.begin; rank < ranks.end && rows < enough; rank++) {
        rows += !sfx_in_mirror(walker->index, sfx_walker_position(walker, rank));
    }
    return rows;
}

/* A string is its own reverse complement if it also stands opposite any one of its rows. No base is
 * its own complement, so the length is even. */
bool sfx_is_palindrome(sfx_walker *walker, sfx_range ranks, uint64_t length) {
    if (length % 2 != 0 || (ranks.end - ranks.begin) % 2 != 0) {
        return false;
    }
    uint64_t opposite =
        sfx_opposite_start(walker->index, sfx_walker_position(walker, ranks.begin), length);
    for (uint64_t rank = ranks.begin + 1; rank < ranks.end; rank++) {
        if (sfx_walker_position(walker, rank) == opposite) {
            return true;
        }
    }
    return false;
}

/* The mirror runs backwards, so its last row is its first place. */
bool sfx_is_first_reversed(sfx_walker *walker, sfx_range ranks, uint64_t length) {
    uint64_t least = UINT64_MAX;
    uint64_t most = 0;
    for (uint64_t rank = ranks.begin; rank < ranks.end; rank++) {
        uint64_t position = sfx_walker_position(walker, rank);
        least = sfx_min(least, position);
        most = sfx_max(most, position);
    }
    return sfx_forward_start(walker->index, most, length) < least;
}
