/* Runs a batch of binary searches in lock step, so that their cache misses overlap. Each round
 * prefetches every search's entry of SA, then its text, and only then compares. A search finds
 * where its range begins, and then gallops to where it ends, since most ranges are short. */
#include "query/indexed/index/prefix_table.h"

#include "io/base/machine.h"

typedef struct {
    /* Suffixes with a head in [lowest, lowest + span] start with the first symbols. */
    uint64_t lowest;
    uint64_t span;
    const sfx_pattern *longer; /* NULL if the head is the whole pattern */
    /* The range begins in `begins` and ends in `ends`, their `end` included. */
    sfx_range begins;
    sfx_range ends;
    uint64_t stride;
    uint64_t probe;
    uint64_t frame;           /* of the probe */
    const uint8_t *positions; /* of that frame */
    uint64_t position;
} search;

/* A place in the prefix table. */
typedef struct {
    uint64_t frame;
    const uint8_t *entry; /* NULL past the last frame */
} slot;

/* The first frame whose last head is `head` or more, or the number of frames. */
SFX_INLINE uint64_t frame_of_head(const sfx_index *index, uint64_t head) {
    uint64_t low = 0;
    for (uint64_t count = index->frames; count > 1; count -= count / 2) {
        low += count / 2 & (0 - (uint64_t)(index->heads[low + count / 2 - 1] < head));
    }
    return low + (index->heads[low] < head);
}

SFX_INLINE slot slot_in(const sfx_index *index, uint64_t frame, uint64_t head) {
    if (frame == index->frames) {
        return (slot){frame, NULL};
    }
    uint64_t head_before = frame == 0 ? 0 : index->heads[frame - 1];
    uint64_t shift = sfx_slot_shift(&index->shape, head_before, index->heads[frame]);
    uint64_t number = sfx_min((head - head_before) >> shift, sfx_low_mask(index->shape.slot_bits));
    sfx_frame view = sfx_index_frame(index, frame);
    return (slot){frame, sfx_frame_slot(&view, number)};
}

SFX_INLINE sfx_range ranks_of(const sfx_index *index, slot place) {
    if (place.entry == NULL) {
        return (sfx_range){index->facts.suffixes, index->facts.suffixes};
    }
    uint16_t rows[2];
    memcpy(rows, place.entry, sizeof rows);
    uint64_t first = sfx_first_rank(index, place.frame);
    uint64_t end = sfx_min(rows[1], sfx_rows_in_frame(&index->facts, place.frame));
    return (sfx_range){first + sfx_min(rows[0], end), first + end};
}

sfx_range sfx_head_slot(const sfx_index *index, uint64_t head) {
    return ranks_of(index, slot_in(index, frame_of_head(index, head), head));
}

/* Sets up a search, but for `begins` and `ends`, which enter_table fills. */
SFX_INLINE void start_search(search *self, const sfx_text *text, uint64_t head,
                             const sfx_pattern *longer) {
    uint64_t length = head & SFX_HEAD_LENGTH_MASK;
    /* No head has every bit set, so one more than the highest does not overflow. */
    uint64_t highest =
        length == text->head_symbols ? head : (head | UINT64_MAX >> (length * text->bits)) - 1;
    self->lowest = head;
    self->span = highest - head;
    self->longer = longer;
    self->stride = 0;
    self->positions = NULL;
}

SFX_INLINE void enter_table(const sfx_index *index, search *searches, uint64_t count) {
    slot slots[SFX_SEARCH_BATCH][2];
    for (uint64_t i = 0; i < count; i++) {
        uint64_t beyond = searches[i].lowest + searches[i].span + 1;
        uint64_t frame = frame_of_head(index, searches[i].lowest);
        slots[i][0] = slot_in(index, frame, searches[i].lowest);
        bool same = frame == index->frames || index->heads[frame] >= beyond;
        slots[i][1] = slot_in(index, same ? frame : frame_of_head(index, beyond), beyond);
    }
    for (uint64_t i = 0; i < count; i++) {
        __builtin_prefetch(slots[i][0].entry);
        __builtin_prefetch(slots[i][1].entry);
    }
    for (uint64_t i = 0; i < count; i++) {
        search *self = &searches[i];
        self->begins = ranks_of(index, slots[i][0]);
        self->ends = ranks_of(index, slots[i][1]);
        if (self->longer != NULL) {
            self->begins.end = self->ends.end;
            self->ends.begin = self->begins.begin;
        }
    }
}

/* Picks the next rank to look at, and returns false if the search is over. */
SFX_INLINE bool choose_probe(search *self) {
    uint64_t if_beginning = 0 - (uint64_t)(self->begins.begin < self->begins.end);
    uint64_t step = sfx_min(self->stride, (self->ends.end - self->ends.begin) / 2);
    self->probe = ((self->begins.begin + self->begins.end) / 2 & if_beginning) |
                  ((self->ends.begin + step) & ~if_beginning);
    self->stride = (2 * step + 1) & ~if_beginning;
    return (if_beginning != 0) | (self->ends.begin < self->ends.end);
}

/* Where SA holds the probe's position. */
SFX_INLINE const uint8_t *entry_of(const sfx_index *index, search *self) {
    if (self->positions == NULL || self->frame != sfx_frame_of(index, self->probe)) {
        self->frame = sfx_frame_of(index, self->probe);
        self->positions = sfx_index_frame(index, self->frame).bytes;
    }
    return self->positions + sfx_row_of(index, self->probe) * index->shape.entry_bytes;
}

SFX_INLINE void narrow(const sfx_index *index, const sfx_text *text, search *self) {
    uint64_t head = sfx_make_head(text, sfx_text_word(text, self->position),
                                  sfx_text_room(text, self->position));
    bool below = head < self->lowest;
    bool above = head > self->lowest + self->span;
    if (head - self->lowest <= self->span && self->longer != NULL) {
        sfx_comparison rest =
            sfx_pattern_compare(self->longer, index, self->position, index->text.head_symbols);
        below = rest.below;
        above = !below && rest.matched < self->longer->length;
    }
    uint64_t probe = self->probe;
    /* Masks, because the compiler would make branches, and these are unpredictable. */
    uint64_t if_below = 0 - (uint64_t)below;
    uint64_t if_above = 0 - (uint64_t)above;
    self->begins.begin = sfx_max(self->begins.begin, (probe + 1) & if_below);
    self->begins.end = sfx_min(self->begins.end, probe | if_below);
    self->ends.begin = sfx_max(self->ends.begin, (probe + 1) & ~if_above);
    self->ends.end = sfx_min(self->ends.end, probe | ~if_above);
}

/* Takes one step of each open search, and returns how many stay open. */
SFX_INLINE uint64_t run_round(const sfx_index *index, const sfx_text *text, search **open,
                              uint64_t count) {
    uint64_t mask = sfx_low_mask(8 * index->shape.entry_bytes);
    const uint8_t *entries[SFX_SEARCH_BATCH];
    for (uint64_t i = 0; i < count; i++) {
        entries[i] = entry_of(index, open[i]);
    }
    for (uint64_t i = 0; i < count; i++) {
        __builtin_prefetch(entries[i]);
    }
    for (uint64_t i = 0; i < count; i++) {
        uint64_t position = open[i]->position =
            sfx_min(sfx_load64(entries[i]) & mask, text->length - 1);
        __builtin_prefetch(sfx_text_address(text, position));
        __builtin_prefetch(sfx_text_address(text, position) + 15);
    }
    uint64_t still = 0;
    for (uint64_t i = 0; i < count; i++) {
        narrow(index, text, open[i]);
    }
    for (uint64_t i = 0; i < count; i++) {
        open[still] = open[i];
        still += choose_probe(open[i]);
    }
    return still;
}

SFX_HOT static void run_searches(const sfx_index *index, search *searches, uint64_t count,
                                 sfx_range *ranks) {
    const sfx_text text = index->text;
    search *open[SFX_SEARCH_BATCH];
    uint64_t left = 0;
    enter_table(index, searches, count);
    for (uint64_t i = 0; i < count; i++) {
        open[left] = &searches[i];
        left += choose_probe(&searches[i]);
    }
    while (left > 0) {
        left = run_round(index, &text, open, left);
    }
    for (uint64_t i = 0; i < count; i++) {
        uint64_t begin = searches[i].begins.begin;
        ranks[i] = (sfx_range){begin, sfx_max(begin, searches[i].ends.begin)};
    }
}

void sfx_find_prefixes(const sfx_index *index, const uint64_t *heads, uint64_t count,
                       sfx_range *ranks) {
    search searches[SFX_SEARCH_BATCH];
    for (uint64_t first = 0; first < count; first += SFX_SEARCH_BATCH) {
        uint64_t size = sfx_min(SFX_SEARCH_BATCH, count - first);
        for (uint64_t i = 0; i < size; i++) {
            start_search(&searches[i], &index->text, heads[first + i], NULL);
        }
        run_searches(index, searches, size, ranks + first);
    }
}

void sfx_find_patterns(const sfx_index *index, const sfx_pattern *const *patterns, uint64_t count,
                       sfx_range *ranks) {
    const sfx_text *text = &index->text;
    search searches[SFX_SEARCH_BATCH];
    for (uint64_t i = 0; i < count; i++) {
        start_search(&searches[i], text, sfx_pattern_head(patterns[i], text),
                     patterns[i]->length > text->head_symbols ? patterns[i] : NULL);
    }
    run_searches(index, searches, count, ranks);
}
