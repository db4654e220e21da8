/* Finds exact matches from sampled k-mers. A match of l symbols that starts in a window of l - k +
 * 1 starts contains the k-mer at the window's last start: its seed. So only seeds are looked up, in
 * prefetched batches, and their occurrences extended. A seed with many occurrences would make that
 * quadratic, so its window goes to the slower search of maximal.c or peaks.c. */
#include "query/indexed/index/prefix_table.h"
#include "query/indexed/mem/finder.h"

enum {
    BATCH = 256,         /* seeds */
    WIDEST_WINDOW = 128, /* which bounds the cost of an occurrence */
    ROWS_A_START = 32,   /* occurrences that cost as much as the slower search of one start */
    ROW_BATCH = 64,
};

typedef struct {
    uint64_t length; /* of a seed */
    uint64_t width;  /* of a window */
} seeding;

/* The least length at which most strings do not occur by chance. */
static uint64_t selective_length(const sfx_text *text) {
    uint64_t bits_a_symbol = text->bits == 2 ? 2 : 4;
    return sfx_min(sfx_bit_width(text->length) / bits_a_symbol + 2, text->head_symbols);
}

static seeding choose_seeding(const sfx_text *text, uint64_t min_length) {
    uint64_t length = sfx_clamp(min_length / 2, selective_length(text), text->head_symbols);
    length = sfx_min(length, min_length);
    return (seeding){length, sfx_min(min_length - length + 1, WIDEST_WINDOW)};
}

/* Notes where the match through an occurrence of the window's seed starts, if that is in the window
 * and the match may be long enough. */
static void try_occurrence(sfx_finder *self, sfx_range window, uint64_t position) {
    const sfx_mem_matcher *matcher = &self->matcher;
    const sfx_text *text = &matcher->index->text;
    uint64_t seed = window.end - 1;
    uint64_t left = sfx_matcher_extend_left(matcher, seed, position, window.end - window.begin);
    if (left == window.end - window.begin) {
        return;
    }
    uint64_t right = sfx_min(self->min_length - left, text->head_symbols);
    if (sfx_packed_match(text, text->bytes, position, matcher->query->bytes, seed, right) ==
        right) {
        sfx_finder_add(self,
                       (sfx_found){.match = {.at = seed - left, .position = position - left}});
    }
}

static void try_occurrences(sfx_finder *self, sfx_range window, sfx_range ranks) {
    const sfx_index *index = self->matcher.index;
    uint64_t positions[ROW_BATCH];
    for (uint64_t rank = ranks.begin; rank < ranks.end; rank += ROW_BATCH) {
        uint64_t count = sfx_min(ranks.end - rank, ROW_BATCH);
        for (uint64_t i = 0; i < count; i++) {
            positions[i] = sfx_index_position(index, rank + i);
            __builtin_prefetch(sfx_text_address(&index->text, positions[i]));
        }
        for (uint64_t i = 0; i < count; i++) {
            try_occurrence(self, window, positions[i]);
        }
    }
}

/* Replaces the places noted from `first` on with the candidates at their starts. */
static void finish_peaks(sfx_finder *self, uint64_t first, sfx_range window) {
    bool noted[WIDEST_WINDOW] = {0};
    const sfx_found *found = self->found.items;
    for (; self->found.count > first; self->found.count--) {
        noted[found[self->found.count - 1].match.at - window.begin] = true;
    }
    for (uint64_t at = window.begin; at < window.end; at++) {
        if (noted[at - window.begin]) {
            sfx_find_peak_at(self, at);
        }
    }
}

/* Returns the first start that is left, which may lie past the window but not past `to`. */
static uint64_t search_window(sfx_finder *self, sfx_range window, sfx_range ranks, uint64_t to) {
    bool all = self->kind == SFX_MEM_ALL;
    if (ranks.end - ranks.begin > ROWS_A_START * (window.end - window.begin)) {
        return all ? sfx_find_maximal(self, window.begin, window.end)
                   : sfx_find_peaks(self, window.begin, window.end, to);
    }
    uint64_t first = self->found.count;
    try_occurrences(self, window, ranks);
    if (self->found.count > first && all) {
        sfx_finish_matches(self, first);
    } else if (self->found.count > first) {
        finish_peaks(self, first, window);
    }
    return window.end;
}

static uint64_t window_end(seeding plan, uint64_t from, uint64_t number, uint64_t to) {
    return sfx_min(from + (number + 1) * plan.width, to);
}

uint64_t sfx_find_by_seeds(sfx_finder *self, uint64_t from, uint64_t to) {
    const sfx_index *index = self->matcher.index;
    const sfx_text *query = self->matcher.query;
    if (self->kind != SFX_MEM_ALL && self->min_length < selective_length(&index->text)) {
        return sfx_find_peaks(self, from, sfx_min(from + BATCH, to), to);
    }
    seeding plan = choose_seeding(&index->text, self->min_length);
    uint64_t count = sfx_min(sfx_ceil_div(to - from, plan.width), BATCH);
    uint64_t heads[BATCH] = {0};
    sfx_range ranks[BATCH];
    for (uint64_t i = 0; i < count; i++) {
        uint64_t seed = window_end(plan, from, i, to) - 1;
        heads[i] = sfx_make_head(query, sfx_text_word(query, seed), plan.length);
    }
    sfx_find_prefixes(index, heads, count, ranks);

    uint64_t at = from;
    for (uint64_t i = 0; i < count && (i == 0 || sfx_finder_has_room(self)); i++) {
        sfx_range window = {at, window_end(plan, from, i, to)};
        if (window.begin < window.end) {
            bool occurs = ranks[i].begin < ranks[i].end;
            at = occurs ? search_window(self, window, ranks[i], to) : window.end;
        }
    }
    return at;
}
