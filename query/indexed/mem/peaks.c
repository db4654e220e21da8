/* Finds the candidates for unique, supermaximal and longest matches. As a start moves along the
 * query, the end of its longest match never goes back. A peak is a start where that end advances,
 * and all such matches begin at one. Within a long match, galloping finds the next peak: the first
 * start from which the query occurs up to one symbol past the end. */
#include "query/indexed/mem/finder.h"

/* Within a match shorter than this, trying every start is cheaper than galloping. */
enum { LONG_MATCH = 24 };

static bool is_candidate(const sfx_finder *self, sfx_exact_match match, sfx_range ranks) {
    if (self->kind != SFX_MEM_UNIQUE && self->kind != SFX_MEM_UNIQUE_IN_INDEX) {
        return true;
    }
    return ranks.end - ranks.begin == 1 &&
           sfx_matcher_extend_left(&self->matcher, match.at, match.position, 1) == 0;
}

uint64_t sfx_find_peak_at(sfx_finder *self, uint64_t at) {
    sfx_longest_match longest = sfx_matcher_longest(&self->matcher, at, self->min_length);
    sfx_range ranks = longest.ranks;
    if (ranks.begin >= ranks.end) {
        return longest.length;
    }
    sfx_exact_match match = {at, sfx_index_position(self->matcher.index, ranks.begin),
                             longest.length};
    if (is_candidate(self, match, ranks)) {
        sfx_finder_add(self, (sfx_found){match, ranks.begin});
    }
    if (self->kind == SFX_MEM_LONGEST) {
        self->min_length = longest.length;
    }
    return longest.length;
}

/* It takes a copy of the matcher, since the next call may be for an earlier start. */
static bool reaches_past(sfx_mem_matcher matcher, uint64_t at, uint64_t end) {
    sfx_range ranks = sfx_matcher_find(&matcher, at, end + 1 - at);
    return ranks.begin < ranks.end;
}

/* The longest match from `at` ends at `end`. Returns the next peak, or `to` if that is less. */
static uint64_t next_peak(const sfx_mem_matcher *matcher, uint64_t at, uint64_t end, uint64_t to) {
    if (end == matcher->run.end) {
        return to;
    }
    if (end - at < LONG_MATCH) {
        return at + 1;
    }
    uint64_t last = sfx_min(end, to) - 1;
    bool growing = true;
    for (uint64_t step = 1; step > 0 && at < last; step = growing ? 2 * step : step / 2) {
        uint64_t probe = sfx_min(at + step, last);
        if (reaches_past(*matcher, probe, end)) {
            growing = false;
        } else {
            at = probe;
        }
    }
    return at + 1;
}

uint64_t sfx_find_peaks(sfx_finder *self, uint64_t from, uint64_t pause, uint64_t to) {
    do {
        from = next_peak(&self->matcher, from, from + sfx_find_peak_at(self, from), to);
    } while (from < pause && sfx_finder_has_room(self));
    return from;
}
