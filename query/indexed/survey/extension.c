/* Looks at the symbols beside a repeat's occurrences. */
#include "query/indexed/survey/extension.h"

#include "query/indexed/survey/strands.h"

#define NO_SYMBOL UINT64_MAX

/* NO_SYMBOL at the start of a segment. Only code 0 can be a terminator. */
SFX_INLINE uint64_t symbol_before(const sfx_text *text, uint64_t position) {
    if (position == 0) {
        return NO_SYMBOL;
    }
    uint64_t code = sfx_text_code(text, position - 1);
    return code == 0 && sfx_text_room(text, position - 1) == 0 ? NO_SYMBOL : code;
}

bool sfx_is_left_diverse(sfx_walker *walker, sfx_range ranks) {
    uint64_t last = NO_SYMBOL;
    for (uint64_t rank = ranks.begin; rank < ranks.end; rank++) {
        if (rank + SFX_ROWS_AHEAD < ranks.end) {
            __builtin_prefetch(sfx_address_before(walker, rank + SFX_ROWS_AHEAD));
        }
        uint64_t position = sfx_walker_position(walker, rank);
        if (sfx_is_hidden(walker, position)) {
            continue;
        }
        uint64_t symbol = symbol_before(&walker->index->text, position);
        if (symbol == NO_SYMBOL || (last != NO_SYMBOL && symbol != last)) {
            return true;
        }
        last = symbol;
    }
    return false;
}

bool sfx_forward_rows_branch(sfx_walker *walker, sfx_range ranks, uint64_t length) {
    const sfx_index *index = walker->index;
    uint64_t first = ranks.begin;
    uint64_t last = ranks.end - 1;
    while (first < last && sfx_in_mirror(index, sfx_walker_position(walker, first))) {
        first++;
    }
    while (first < last && sfx_in_mirror(index, sfx_walker_position(walker, last))) {
        last--;
    }
    return first < last && sfx_walker_minimum(walker, first + 1, last + 1) == length;
}

/* The base before a position, as a set with a bit for each base. */
static uint64_t base_before(const sfx_text *text, uint64_t position) {
    uint64_t symbol = symbol_before(text, position);
    return symbol == NO_SYMBOL ? 0 : UINT64_C(1) << symbol;
}

bool sfx_palindrome_extends(sfx_walker *walker, sfx_range ranks, uint64_t length) {
    const sfx_index *index = walker->index;
    uint64_t bases = UINT64_MAX;
    for (uint64_t rank = ranks.begin; rank < ranks.end && bases != 0; rank++) {
        uint64_t position = sfx_walker_position(walker, rank);
        bases &= base_before(&index->text, position) |
                 base_before(&index->text, sfx_opposite_start(index, position, length));
    }
    return bases != 0;
}
