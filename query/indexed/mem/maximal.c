/* Finds all maximal matches, in time proportional to their number however repetitive the text is.
 *
 * Let w be the `min_length` symbols from a start, and c the symbol before it. The matches are the
 * occurrences of w that do not follow a c. Those that do are the occurrences of cw, moved on by
 * one, and both lists are in the same order. So galloping along the two finds each difference. */
#include "query/indexed/mem/finder.h"

#include <stdlib.h>

static int by_start(const void *left, const void *right) {
    const sfx_exact_match *a = &((const sfx_found *)left)->match;
    const sfx_exact_match *b = &((const sfx_found *)right)->match;
    if (a->at != b->at) {
        return a->at < b->at ? -1 : 1;
    }
    return (a->position > b->position) - (a->position < b->position);
}

void sfx_finish_matches(sfx_finder *self, uint64_t first) {
    sfx_found *found = self->found.items;
    if (self->found.count > first + 1) {
        qsort(found + first, self->found.count - first, sizeof *found, by_start);
    }
    uint64_t kept = first;
    uint64_t forward_length = sfx_forward_length(&self->matcher.index->facts);
    for (uint64_t i = first; i < self->found.count; i++) {
        sfx_exact_match match = found[i].match;
        match.length = sfx_matcher_extend(&self->matcher, match.at, match.position);
        found[kept].match = match;
        kept += match.length >= self->min_length && match.position < forward_length;
    }
    self->found.count = kept;
}

/* How many of the first rows of `all` are the first rows of `extended`, moved on by one. */
static uint64_t rows_in_step(const sfx_index *index, sfx_range all, sfx_range extended) {
    uint64_t most = sfx_min(all.end - all.begin, extended.end - extended.begin);
    uint64_t count = 0;
    bool growing = true;
    for (uint64_t step = 1; step > 0 && count < most; step = growing ? 2 * step : step / 2) {
        uint64_t last = sfx_min(count + step, most) - 1;
        if (sfx_index_position(index, all.begin + last) ==
            sfx_index_position(index, extended.begin + last) + 1) {
            count = last + 1;
        } else {
            growing = false;
        }
    }
    return count;
}

static void find_at(sfx_finder *self, uint64_t at) {
    sfx_mem_matcher *matcher = &self->matcher;
    sfx_range extended = {0, 0};
    if (at > matcher->run.begin) {
        extended = sfx_matcher_find(matcher, at - 1, self->min_length + 1);
    }
    sfx_range all = sfx_matcher_find(matcher, at, self->min_length);
    uint64_t first = self->found.count;
    while (all.end - all.begin > extended.end - extended.begin && sfx_ok(self->job)) {
        uint64_t skipped = rows_in_step(matcher->index, all, extended);
        all.begin += skipped;
        extended.begin += skipped;
        uint64_t position = sfx_index_position(matcher->index, all.begin++);
        sfx_finder_add(self, (sfx_found){.match = {.at = at, .position = position}});
    }
    sfx_finish_matches(self, first);
}

uint64_t sfx_find_maximal(sfx_finder *self, uint64_t from, uint64_t to) {
    do {
        find_at(self, from++);
    } while (from < to && sfx_finder_has_room(self));
    return from;
}
