/* Finds common prefixes and ranks of suffixes without a full inverse suffix array. Only the
 * positions of a difference cover have a stored rank. Any two suffixes reach covered positions
 * together within one period of the cover, so the text is compared that far at most. From there on
 * the two ranks give their order, and the least LCP between the ranks gives the rest of their
 * common prefix. The rank of any other position is a binary search by that order. */
#include "query/indexed/index/lce.h"

#include "io/format/cover.h"
#include "query/indexed/index/minima.h"
#include "query/indexed/index/prefix_table.h"

/* Symbols that share a cache line with the first, and so are cheaper than a range minimum. */
enum { ALWAYS_COMPARED = 64 };

typedef struct {
    uint64_t shared; /* at least */
    bool less;
} comparison;

static uint64_t covered_rank(const sfx_index *index, uint64_t position) {
    uint64_t bytes = index->facts.entry_bytes;
    uint64_t entry = sfx_cover_before(index->facts.cover_shift, position);
    uint64_t rank = sfx_load64(index->inverse + entry * bytes) & sfx_low_mask(8 * bytes);
    return sfx_min(rank, index->text.length - 1);
}

uint64_t sfx_index_lce(const sfx_index *index, uint64_t a, uint64_t b) {
    uint64_t limit = sfx_min(sfx_index_room(index, a), sfx_index_room(index, b));
    if (a == b) {
        return limit;
    }
    uint64_t step = sfx_cover_step(index->facts.cover_shift, a, b);
    uint64_t compared = sfx_min(sfx_max(step, ALWAYS_COMPARED), limit);
    uint64_t matched = sfx_text_match(&index->text, a, b, compared);
    if (matched < compared || matched == limit) {
        return matched;
    }
    uint64_t rank_a = covered_rank(index, a + step);
    uint64_t rank_b = covered_rank(index, b + step);
    if (rank_a == rank_b) {
        return matched; /* the index is damaged */
    }
    uint64_t rest =
        sfx_lcp_minimum(index, sfx_min(rank_a, rank_b) + 1, sfx_max(rank_a, rank_b) + 1, NULL);
    return step + sfx_min(rest, limit - step);
}

/* Two different suffixes, whose first `known` symbols agree. */
static comparison compare(const sfx_index *index, uint64_t a, uint64_t b, uint64_t known) {
    const sfx_text *text = &index->text;
    uint64_t room_a = sfx_index_room(index, a);
    uint64_t room_b = sfx_index_room(index, b);
    uint64_t limit = sfx_min(room_a, room_b);
    uint64_t step = sfx_cover_step(index->facts.cover_shift, a, b);
    uint64_t wanted = sfx_min(step, limit);
    uint64_t shared = sfx_min(known, limit);
    if (shared < wanted) {
        shared += sfx_text_match(text, a + shared, b + shared, wanted - shared);
    }
    if (shared == limit) {
        return (comparison){shared, room_a == room_b ? a < b : room_a < room_b};
    }
    if (shared < step) {
        return (comparison){shared,
                            sfx_text_code(text, a + shared) < sfx_text_code(text, b + shared)};
    }
    return (comparison){shared, covered_rank(index, a + step) < covered_rank(index, b + step)};
}

uint64_t sfx_index_rank(const sfx_index *index, uint64_t position) {
    if (sfx_cover_holds(index->facts.cover_shift, position)) {
        return covered_rank(index, position);
    }
    const sfx_text *text = &index->text;
    uint64_t head =
        sfx_make_head(text, sfx_text_word(text, position), sfx_index_room(index, position));
    sfx_range open = sfx_candidate_ranks(index, head, UINT64_MAX);
    uint64_t shared_left = 0;
    uint64_t shared_right = 0;
    while (open.begin + 1 < open.end) {
        uint64_t middle = (open.begin + open.end) / 2;
        uint64_t other = sfx_index_position(index, middle);
        if (other == position) {
            return middle;
        }
        comparison result = compare(index, other, position, sfx_min(shared_left, shared_right));
        if (result.less) {
            open.begin = middle + 1;
            shared_left = result.shared;
        } else {
            open.end = middle;
            shared_right = result.shared;
        }
    }
    return sfx_min(open.begin, text->length - 1);
}
