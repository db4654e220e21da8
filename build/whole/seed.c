/* Sorts every suffix by as many symbols as fit in two words beside its position: 47 bases of a
 * text of 2^28. A second sort brings the ranks back into text order. */
#include "build/sort/tuples/sorter.h"
#include "build/whole/path.h"
#include "io/text/window.h"

enum { LENGTH_BITS = 6 };

/* The symbols are in two fields, and padded with zeros past `length`. */
typedef struct {
    uint64_t front, back, length, position;
} prefix;

typedef struct {
    sfx_text text;
    uint64_t front_symbols;
    uint64_t back_symbols;
} prefix_shape;

static prefix_shape shape_of_prefixes(const sfx_facts *facts) {
    prefix_shape shape = {.text = sfx_text_shape(facts)};
    uint64_t symbols = (128 - LENGTH_BITS - sfx_bit_width(facts->suffixes)) / shape.text.bits;
    shape.front_symbols = shape.text.head_symbols;
    shape.back_symbols = sfx_min(symbols - shape.front_symbols, shape.text.head_symbols);
    return shape;
}

/* The first `width` symbols of a word, of which only `length` are real. */
SFX_INLINE uint64_t take_symbols(uint64_t word, uint64_t length, uint64_t width, uint64_t bits) {
    return (word & sfx_high_mask(sfx_min(length, width) * bits)) >> 1 >> (63 - width * bits);
}

SFX_HOT static void push_prefixes(sfx_sorter *prefixes, prefix_shape shape, sfx_text_stream *front,
                                  sfx_window *back) {
    uint64_t bits = shape.text.bits;
    const sfx_job *job = prefixes->space->job;
    for (uint64_t position = 0; position < shape.text.length && sfx_ok(job); position++) {
        uint64_t length = sfx_min(sfx_ends_room(&front->ends, position),
                                  shape.front_symbols + shape.back_symbols);
        uint64_t first = sfx_window_word(&front->window, position);
        uint64_t second = sfx_window_word(back, position + shape.front_symbols);
        uint64_t rest = length - sfx_min(length, shape.front_symbols);
        prefix next = {take_symbols(first, length, shape.front_symbols, bits),
                       take_symbols(second, rest, shape.back_symbols, bits), length, position};
        SFX_PUSH(prefixes, &next);
    }
}

SFX_INLINE uint64_t common_symbols(const prefix_shape *shape, const prefix *a, const prefix *b) {
    bool in_front = a->front != b->front;
    uint64_t end = shape->front_symbols + (in_front ? 0 : shape->back_symbols);
    uint64_t difference = in_front ? a->front ^ b->front : a->back ^ b->back;
    uint64_t agreeing = end * shape->text.bits - sfx_bit_width(difference);
    return sfx_min(sfx_text_symbols_in(&shape->text, agreeing), sfx_min(a->length, b->length));
}

/* Writes the depths and the settled positions, and pushes every suffix's entry. */
SFX_HOT static void rank_prefixes(sfx_whole *self, prefix_shape shape, sfx_sorter *prefixes,
                                  sfx_sorter *entries) {
    prefix row = {0};
    prefix next = {0};
    uint64_t lcp = 0;
    uint64_t group = 0;
    bool more = SFX_POP(prefixes, &next);
    for (uint64_t rank = 0; more; rank++) {
        row = next;
        more = SFX_POP(prefixes, &next);
        uint64_t lcp_after = more ? common_symbols(&shape, &row, &next) : 0;
        bool joins = lcp == self->progress.seed_depth;
        bool tied = joins | (lcp_after == self->progress.seed_depth);
        group = joins ? group : rank;
        sfx_spool_put_short(&self->depths,
                            (joins ? SFX_DEPTH_UNKNOWN : lcp) | (tied ? SFX_DEPTH_TIED : 0), 1);
        sfx_spool_put_short(&self->positions, row.position, tied ? 0 : self->bytes);
        SFX_PUSH(entries, (&(sfx_entry){row.position, group, tied}));
        self->progress.tied += tied;
        lcp = lcp_after;
    }
}

SFX_HOT static void keep_needed_entries(sfx_whole *self, sfx_sorter *entries) {
    /* Bit i of `recent` tells whether the suffix i positions back is tied. */
    uint64_t needing = 1 | 2 | UINT64_C(1) << self->progress.seed_depth;
    uint64_t recent = 0;
    for (sfx_entry entry; SFX_POP(entries, &entry);) {
        recent = recent << 1 | entry.tied;
        if ((recent & needing) != 0) {
            sfx_put_entry(self, &self->entries, &entry);
            self->progress.entry_count++;
        }
    }
}

static bool read_prefixes(sfx_whole *self, prefix_shape shape, sfx_sorter *prefixes) {
    const sfx_facts *facts = &self->settings->facts;
    uint64_t symbols = sfx_workspace_window(&self->space, shape.text.bits);
    sfx_text_stream front;
    sfx_window back = {0};
    if (sfx_text_stream_open(&front, &self->text, facts, symbols) &&
        sfx_window_open_forward(&back, &self->text, facts, symbols)) {
        push_prefixes(prefixes, shape, &front, &back);
    }
    sfx_text_stream_close(&front);
    sfx_window_close(&back);
    return sfx_ok(self->job);
}

bool sfx_whole_seed(sfx_whole *self) {
    sfx_workspace *space = &self->space;
    uint64_t count = self->settings->facts.suffixes;
    prefix_shape shape = shape_of_prefixes(&self->settings->facts);
    space->phase = "seed";
    self->progress.reach = self->progress.seed_depth = shape.front_symbols + shape.back_symbols;
    if (!sfx_whole_spool(self, &self->depths, "depths", 0) ||
        !sfx_whole_spool(self, &self->positions, "positions", 0) ||
        !sfx_whole_spool(self, &self->settled, "settled", 0)) {
        return false;
    }
    prefix limits = {sfx_low_mask(shape.front_symbols * shape.text.bits),
                     sfx_low_mask(shape.back_symbols * shape.text.bits), self->progress.seed_depth,
                     count};
    uint64_t share = sfx_workspace_share(space, 3);
    sfx_sorter prefixes;
    sfx_sorter entries = {0};
    if (SFX_SORTER_OPEN(&prefixes, space, &limits, ((sfx_sorter_size){4, count, 2 * share})) &&
        read_prefixes(self, shape, &prefixes) &&
        SFX_SORTER_OPEN(&entries, space, (&(sfx_entry){count, count, 1}),
                        ((sfx_sorter_size){1, count, share}))) {
        rank_prefixes(self, shape, &prefixes, &entries);
    }
    sfx_sorter_close(&prefixes);
    self->progress.tied_at_seed = self->progress.tied;
    if (sfx_ok(self->job) && self->progress.tied > 0 &&
        sfx_whole_spool(self, &self->entries, "entries", self->progress.reach)) {
        keep_needed_entries(self, &entries);
    }
    sfx_sorter_close(&entries);
    self->progress.step = SFX_WHOLE_SEEDED;
    return sfx_ok(self->job);
}
