/* The prefix table narrows the search to a few rows, and Manber and Myers's binary search finds the
 * first suffix among them that is not below the pattern. It knows how much of the pattern each
 * bound matches. The LCP of the better bound and the middle either settles a step without the text,
 * or lets the comparison resume where that bound's ended. So a symbol that has matched is not
 * compared again, and the cost is O(m + log n). The range ends at the next LCP below m. */
#include "query/search/search.h"

#include "query/index/minima.h"
#include "query/search/pattern.h"

/* How a suffix stands to the pattern. One that starts with the pattern is not below it. */
typedef struct {
    uint64_t matched;
    bool below;
} comparison;

/* The first frame from `low` on whose last head is `head` or more, or the number of frames. */
static uint64_t frame_of_head(const sfx_index *index, uint64_t low, uint64_t head) {
    for (uint64_t count = index->frames - low; count > 0;) {
        uint64_t half = count / 2;
        bool before = index->heads[low + half] < head;
        low = before ? low + half + 1 : low;
        count = before ? count - half - 1 : half;
    }
    return low;
}

/* The ranks of the slot that `head` falls in. The first row with that head or a greater one is
 * among them, or comes right after them. */
static sfx_range slot_of_head(const sfx_index *index, uint64_t number, uint64_t head) {
    if (number == index->frames) {
        return (sfx_range){index->facts.suffixes, index->facts.suffixes};
    }
    uint64_t head_before = number == 0 ? 0 : index->heads[number - 1];
    uint64_t shift = sfx_slot_shift(&index->shape, head_before, index->heads[number]);
    uint64_t slot = sfx_min((head - head_before) >> shift, sfx_low_mask(index->shape.slot_bits));
    sfx_frame frame = sfx_index_frame(index, number);
    uint64_t first = sfx_first_rank(index, number);
    uint64_t rows = sfx_rows_in_frame(&index->facts, number);
    return (sfx_range){first + sfx_min(sfx_frame_slot_row(&frame, slot), rows),
                       first + sfx_min(sfx_frame_slot_row(&frame, slot + 1), rows)};
}

/* Ranks that include the first suffix that is not below the pattern, if there is one. */
static sfx_range candidates(const sfx_index *index, const sfx_pattern *pattern) {
    const sfx_text *text = &index->text;
    uint64_t head = sfx_make_head(text, sfx_pattern_word(pattern, text->bits, 0), pattern->length);
    uint64_t frame = frame_of_head(index, 0, head);
    sfx_range ranks = slot_of_head(index, frame, head);
    if (pattern->length > text->head_symbols) {
        /* Any suffix with the same head can be below the pattern. */
        if (frame < index->frames && index->heads[frame] == head) {
            frame = frame_of_head(index, frame, head + 1);
        }
        ranks.end = slot_of_head(index, frame, head + 1).end;
    }
    ranks.end = sfx_min(ranks.end + 1, index->facts.suffixes);
    return ranks;
}

/* The first `known` symbols agree. */
static comparison compare(const sfx_index *index, const sfx_pattern *pattern, uint64_t rank,
                          uint64_t known) {
    const sfx_text *text = &index->text;
    uint64_t position = sfx_index_position(index, rank);
    uint64_t limit = sfx_min(sfx_index_room(index, position), pattern->length);
    uint64_t matched = sfx_min(known, limit);
    matched += sfx_packed_match(text, text->bytes, position + matched, pattern->bytes, matched,
                                limit - matched);
    if (matched == limit) {
        return (comparison){matched, matched < pattern->length};
    }
    uint64_t wanted = sfx_pattern_word(pattern, text->bits, matched) >> (64 - text->bits);
    return (comparison){matched, sfx_text_code(text, position + matched) < wanted};
}

/* Compares a suffix that shares `shared` symbols with `bound`, and lies on the side of it where the
 * search goes on. */
static comparison compare_by_bound(const sfx_index *index, const sfx_pattern *pattern,
                                   uint64_t rank, comparison bound, uint64_t shared) {
    if (shared < bound.matched) {
        return (comparison){shared, !bound.below};
    }
    if (shared > bound.matched || bound.matched == pattern->length) {
        return bound;
    }
    return compare(index, pattern, rank, shared);
}

static sfx_range find(const sfx_index *index, const sfx_pattern *pattern) {
    sfx_range open = candidates(index, pattern);
    /* The suffixes just before and just after the open ranks. A bound that has not moved yet counts
     * as matching nothing, and so is never relied on. */
    comparison left = {0, true};
    comparison right = {0, false};
    while (open.begin < open.end) {
        uint64_t middle = (open.begin + open.end) / 2;
        comparison result;
        if (left.matched > right.matched) {
            uint64_t shared = sfx_lcp_minimum(index, open.begin, middle + 1, NULL);
            result = compare_by_bound(index, pattern, middle, left, shared);
        } else if (right.matched > left.matched) {
            uint64_t shared = sfx_lcp_minimum(index, middle + 1, open.end + 1, NULL);
            result = compare_by_bound(index, pattern, middle, right, shared);
        } else {
            result = compare(index, pattern, middle, left.matched);
        }
        if (result.below) {
            left = result;
            open.begin = middle + 1;
        } else {
            right = result;
            open.end = middle;
        }
    }
    uint64_t first = open.begin;
    bool occurs = right.matched == pattern->length;
    return (sfx_range){first, occurs ? sfx_next_smaller(index, first + 1, pattern->length) : first};
}

bool sfx_search_strand(const sfx_index *index, sfx_job *job, const char *letters, uint64_t length,
                       sfx_strand strand, sfx_range *ranks) {
    sfx_pattern pattern;
    bool packed = sfx_pattern_pack(&pattern, job, index, letters, length, strand);
    *ranks = packed && pattern.matchable ? find(index, &pattern) : (sfx_range){0, 0};
    sfx_pattern_free(&pattern, job);
    return packed;
}

sfx_status sfx_search(const sfx_index *index, const char *pattern, size_t length, sfx_range *ranks,
                      sfx_error *error) {
    sfx_job job = {0};
    bool searched = sfx_search_strand(index, &job, pattern, length, SFX_STRAND_FORWARD, ranks);
    return searched ? SFX_OK : sfx_job_result(&job, error);
}
