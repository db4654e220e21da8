/* From a range, the walk spells every string that its search allows, until their ranges would be
 * small in a random text, and looks them up in batches. A range that turns out large lies in a
 * repeat, and the walk goes on from it.
 *
 * With indels it follows only one of the best alignments: a letter that can match does, and skipped
 * letters of the pattern end at the first that matches. Some best alignment is always so. */
#include "query/indexed/inexact/walk.h"

#include "query/indexed/index/prefix_table.h"

/* Past so many waiting ranges, large ones are compared too, which bounds the memory. */
enum { MOST_WAITING = 4096 };

typedef struct {
    sfx_search_state state;
    uint64_t search;
    uint64_t word; /* the letters spelled */
    double size;   /* of its range: as expected, until it is looked up */
} node;

typedef struct {
    const sfx_scheme *scheme;
    sfx_range_sink sink;
    void *context;
    uint64_t lookups;
    sfx_list waiting; /* nodes to go on from */
    uint64_t count;
    node spelled[SFX_SEARCH_BATCH];
} walker;

static bool look_up(walker *self) {
    const sfx_scheme *scheme = self->scheme;
    uint64_t heads[SFX_SEARCH_BATCH];
    sfx_range ranks[SFX_SEARCH_BATCH];
    uint64_t count = self->count;
    if (count == 0) {
        return true;
    }
    for (uint64_t i = 0; i < count; i++) {
        heads[i] = self->spelled[i].word | self->spelled[i].state.depth;
    }
    sfx_find_prefixes(scheme->index, heads, count, ranks);
    self->count = 0;
    self->lookups += count;
    /* In a damaged index, ranges need not shrink. */
    bool may_go_on = self->lookups < scheme->index->text.length;
    bool going = true;
    for (uint64_t i = 0; going && i < count; i++) {
        node *at = &self->spelled[i];
        at->size = (double)(ranks[i].end - ranks[i].begin);
        if (may_go_on && self->waiting.count < MOST_WAITING &&
            sfx_should_narrow(scheme, &at->state, at->size)) {
            going = sfx_list_add(&self->waiting, scheme->job, at, sizeof *at);
        } else if (ranks[i].begin < ranks[i].end) {
            going = self->sink(self->context, ranks[i], at->search);
        }
    }
    return going && sfx_poll(scheme->job);
}

SFX_INLINE void pass_pattern_letter(const sfx_scheme *scheme, node *at) {
    at->state.offset++;
    sfx_find_piece(scheme, scheme->cuts, &at->state);
}

SFX_INLINE void add_text_letter(const sfx_scheme *scheme, node *at, uint64_t code) {
    at->state.depth++;
    at->word |= code << (64 - at->state.depth * scheme->index->text.bits);
    at->size *= scheme->letter_share;
}

SFX_INLINE bool matches(const sfx_scheme *scheme, const node *at, uint64_t code) {
    return sfx_set_holds(sfx_matcher_at(scheme->matcher, at->state.offset), code);
}

static bool spell(walker *self, node at);

/* `at` has taken `code` from the text and spent an error, but has not moved in the pattern. */
static bool spell_indels(walker *self, node at, uint64_t code) {
    const sfx_scheme *scheme = self->scheme;
    if (at.state.depth > 1 && !spell(self, at)) {
        return false;
    }
    for (;; at.state.spent++) {
        pass_pattern_letter(scheme, &at);
        if (matches(scheme, &at, code)) {
            pass_pattern_letter(scheme, &at);
            return spell(self, at);
        }
        if (sfx_slack(scheme, &at.state) == 0) {
            return true;
        }
    }
}

static bool spell_each_letter(walker *self, const node *at) {
    const sfx_scheme *scheme = self->scheme;
    bool may_err = sfx_slack(scheme, &at->state) > 0;
    for (uint64_t code = 0; code < scheme->matcher->sets->codes; code++) {
        bool errs = !matches(scheme, at, code);
        if (errs && !may_err) {
            continue;
        }
        node next = *at;
        add_text_letter(scheme, &next, code);
        next.state.spent += errs;
        if (errs && scheme->indels && !spell_indels(self, next, code)) {
            return false;
        }
        pass_pattern_letter(scheme, &next);
        if (!spell(self, next)) {
            return false;
        }
    }
    return true;
}

static bool spell(walker *self, node at) {
    const sfx_scheme *scheme = self->scheme;
    while (sfx_should_narrow(scheme, &at.state, at.size)) {
        const sfx_code_set *set = sfx_matcher_at(scheme->matcher, at.state.offset);
        if (set->size != 1 || sfx_slack(scheme, &at.state) > 0) {
            return spell_each_letter(self, &at);
        }
        add_text_letter(scheme, &at, set->highest);
        pass_pattern_letter(scheme, &at);
    }
    if (at.state.depth == 0) {
        return self->sink(self->context, (sfx_range){0, scheme->index->text.length}, at.search);
    }
    self->spelled[self->count++] = at;
    return self->count < SFX_SEARCH_BATCH || look_up(self);
}

static bool start_search(walker *self, uint64_t search) {
    const sfx_scheme *scheme = self->scheme;
    node root = {.state = {.offset = scheme->cuts[search], .piece = search, .spent = search},
                 .search = search,
                 .size = (double)scheme->index->text.length};
    sfx_find_piece(scheme, scheme->cuts, &root.state);
    return spell(self, root);
}

bool sfx_walk(const sfx_scheme *scheme, sfx_range_sink sink, void *context) {
    walker self; /* its batch is large, and needs no zeros */
    self.scheme = scheme;
    self.sink = sink;
    self.context = context;
    self.lookups = self.count = 0;
    self.waiting = (sfx_list){0};
    bool going = true;
    for (uint64_t search = 0; going && search <= scheme->errors; search++) {
        going = !sfx_search_is_needed(scheme->cuts, search) || start_search(&self, search);
    }
    while (going && self.count + self.waiting.count > 0) {
        const node *waiting = self.waiting.items;
        going =
            self.waiting.count > 0 ? spell(&self, waiting[--self.waiting.count]) : look_up(&self);
    }
    sfx_list_free(&self.waiting, scheme->job);
    return going;
}

bool sfx_take_candidates(sfx_candidates *batch, const sfx_scheme *scheme, sfx_range *ranks,
                         uint64_t search) {
    uint64_t count = sfx_min(ranks->end - ranks->begin, SFX_CANDIDATES - batch->count);
    uint64_t *starts = batch->starts + batch->count;
    uint64_t *searches = batch->searches + batch->count;
    uint64_t offset = scheme->cuts[search];
    sfx_index_positions(scheme->index, ranks->begin, ranks->begin + count, starts);
    for (uint64_t i = 0; i < count; i++) {
        starts[i] -= offset;
        searches[i] = search;
    }
    ranks->begin += count;
    batch->count += count;
    return batch->count == SFX_CANDIDATES;
}
