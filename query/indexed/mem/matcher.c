/* Compares a query with the text without reading a long match twice. The anchor is a stretch of the
 * query that is known to equal one of the text. Within it, a comparison is one of the text with
 * itself, which the index answers at once. Reading the symbols past it moves the anchor on. */
#include "query/indexed/mem/matcher.h"

#include "query/indexed/index/lce.h"
#include "query/indexed/index/minima.h"
#include "query/indexed/index/prefix_table.h"

/* Symbols that are compared before the anchor is asked. Most comparisons end sooner. */
enum { DIRECT = 112 };

/* Where a string sorts: before `rank`, between two suffixes that match so much of it. */
typedef struct {
    uint64_t rank;
    uint64_t before;
    uint64_t after;
} insertion;

static uint64_t read_on(const sfx_mem_matcher *self, uint64_t at, uint64_t position, uint64_t known,
                        uint64_t limit) {
    const sfx_text *text = &self->index->text;
    return known + sfx_packed_match(text, text->bytes, position + known, self->query->bytes,
                                    at + known, limit - known);
}

/* For a match of at least DIRECT symbols. */
static uint64_t match_far(sfx_mem_matcher *self, uint64_t at, uint64_t position, uint64_t limit) {
    const sfx_exact_match *anchor = &self->anchor;
    uint64_t known = DIRECT;
    if (anchor->at <= at && at + DIRECT < anchor->at + anchor->length) {
        uint64_t twin = anchor->position + (at - anchor->at);
        known = anchor->at + anchor->length - at;
        uint64_t shared = twin == position ? known : sfx_index_lce(self->index, twin, position);
        if (shared < known || limit <= known) {
            return sfx_min(shared, limit);
        }
    }
    self->anchor = (sfx_exact_match){at, position, read_on(self, at, position, known, limit)};
    return self->anchor.length;
}

/* `limit` must stop before the ends of both the run and the segment. */
static uint64_t match(sfx_mem_matcher *self, uint64_t at, uint64_t position, uint64_t limit) {
    uint64_t matched = read_on(self, at, position, 0, sfx_min(limit, DIRECT));
    return matched < DIRECT ? matched : match_far(self, at, position, limit);
}

static uint64_t match_up_to(sfx_mem_matcher *self, uint64_t at, uint64_t position,
                            uint64_t length) {
    return match(self, at, position, sfx_min(length, sfx_index_room(self->index, position)));
}

uint64_t sfx_matcher_extend(sfx_mem_matcher *self, uint64_t at, uint64_t position) {
    return match_up_to(self, at, position, self->run.end - at);
}

uint64_t sfx_matcher_extend_left(const sfx_mem_matcher *self, uint64_t at, uint64_t position,
                                 uint64_t limit) {
    const sfx_text *text = &self->index->text;
    uint64_t start = sfx_text_segment_start(text, sfx_text_segment(text, position));
    limit = sfx_min(limit, sfx_min(at - self->run.begin, position - sfx_min(start, position)));
    for (uint64_t done = 0, step; done < limit; done += step) {
        step = sfx_min(limit - done, text->head_symbols);
        uint64_t difference = sfx_text_word(text, position - done - step) ^
                              sfx_text_word(self->query, at - done - step);
        difference >>= 64 - step * text->bits;
        if (difference != 0) {
            return done + sfx_text_symbols_in(text, sfx_trailing_zeros(difference));
        }
    }
    return limit;
}

/* The search takes in a neighbour on each side of the candidates, so that it compares both. */
static insertion insert(sfx_mem_matcher *self, uint64_t at, uint64_t length) {
    const sfx_index *index = self->index;
    uint64_t head = sfx_make_head(self->query, sfx_text_word(self->query, at), length);
    sfx_range open = sfx_candidate_ranks(index, head, length);
    open.begin -= open.begin > 0;
    open.end = sfx_min(open.end + 1, index->facts.suffixes);
    insertion result = {0};
    while (open.begin < open.end) {
        uint64_t middle = (open.begin + open.end) / 2;
        uint64_t position = sfx_index_position(index, middle);
        uint64_t limit = sfx_min(length, sfx_index_room(index, position));
        uint64_t matched = match(self, at, position, limit);
        bool below = matched == limit ? matched < length
                                      : sfx_text_code(&index->text, position + matched) <
                                            sfx_text_code(self->query, at + matched);
        if (below) {
            open.begin = middle + 1;
            result.before = matched;
        } else {
            open.end = middle;
            result.after = matched;
        }
    }
    result.rank = open.begin;
    return result;
}

sfx_range sfx_matcher_find(sfx_mem_matcher *self, uint64_t at, uint64_t length) {
    insertion place = insert(self, at, length);
    if (place.after < length) {
        return (sfx_range){0, 0};
    }
    return (sfx_range){place.rank, sfx_next_smaller(self->index, place.rank + 1, length)};
}

sfx_longest_match sfx_matcher_longest(sfx_mem_matcher *self, uint64_t at, uint64_t min_length) {
    insertion place = insert(self, at, self->run.end - at);
    sfx_longest_match found = {.length = sfx_max(place.before, place.after)};
    if (found.length < min_length) {
        return found;
    }
    found.ranks = (sfx_range){place.rank, place.rank};
    if (place.before == found.length) {
        found.ranks.begin = sfx_previous_smaller(self->index, place.rank - 1, found.length);
    }
    if (place.after == found.length) {
        found.ranks.end = sfx_next_smaller(self->index, place.rank + 1, found.length);
    }
    return found;
}
