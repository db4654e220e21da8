/* Puts the rows that the seed left tied in order, and finds their LCP. A row that has the same
 * preceding symbol as the row before has an LCP one less than that of the position before: its
 * match ends at the same place. Only the others, the irreducible ones, are compared in the text.
 *
 * So two kinds of event are sorted by position: a match's end, which never decreases along the
 * text, and a row that wants it. */
#include "build/sort/tuples/values.h"
#include "build/whole/compare.h"
#include "build/whole/entries.h"
#include "build/whole/stored_rows.h"
#include "io/base/memory.h"

enum { MATCH_ENDS, ROW_WANTS };

/* `key` is the position, above the kind. `value` is an end, or a tied row's number. */
typedef struct {
    uint64_t key, value;
} event;

typedef struct {
    sfx_whole *whole;
    sfx_row_shape shape;
    sfx_comparisons comparisons;
    sfx_sorter events;
    /* In each partition of the events, for a member that begins later. */
    _Atomic uint64_t *last_ends;
    sfx_sorter lcps;
    uint64_t end; /* these two are handed on in turn */
    uint64_t longest;
} lcp_work;

SFX_HOT static void ask_about_rows(const lcp_work *self, const sfx_task *task, sfx_tuples slice) {
    sfx_feed events = sfx_sorter_feed(&self->events, task->thread);
    sfx_feed comparisons = sfx_sorter_feed(&self->comparisons.sorter, task->thread);
    uint64_t no_symbol = UINT64_C(1) << (self->shape.preceding_bits - 1);
    sfx_settled before;
    SFX_GET(&slice, -1, &before);
    for (uint64_t i = 0; i < slice.count; i++) {
        sfx_settled row;
        SFX_GET(&slice, i, &row);
        if (!sfx_tag_leads(row.tag)) {
            uint64_t preceding = sfx_tag_preceding(row.tag);
            SFX_PUSH(&events, (&(event){2 * row.position + ROW_WANTS, slice.first + i}));
            if (preceding != sfx_tag_preceding(before.tag) || preceding == no_symbol) {
                sfx_ask_for_lcp(&self->comparisons, &comparisons, before.position, row.position);
            }
        }
        before = row;
    }
}

SFX_HOT static void write_origins(void *context, const sfx_task *task, sfx_tuples slice) {
    const lcp_work *self = context;
    uint64_t width = self->shape.origin_bytes;
    uint64_t shift = self->shape.preceding_bits;
    uint8_t *bytes = sfx_tape_room(task, 0);
    for (uint64_t i = 0; i < slice.count; i++) {
        sfx_settled row;
        SFX_GET(&slice, i, &row);
        sfx_store64(bytes + i * width, row.position << shift | sfx_tag_preceding(row.tag));
    }
    sfx_tape_append(&self->whole->tied, task, bytes, slice.count * width);
    if (!self->whole->settings->bwt_only) {
        ask_about_rows(self, task, slice);
    }
}

static void push_match(void *context, const sfx_task *task, uint64_t position, uint64_t lcp) {
    const lcp_work *self = context;
    sfx_feed events = sfx_sorter_feed(&self->events, task->thread);
    event match = {2 * position + MATCH_ENDS, position + lcp};
    SFX_PUSH(&events, &match);
    _Atomic uint64_t *last = &self->last_ends[sfx_part_of_key(&self->events, match.key)];
    for (uint64_t old = atomic_load(last);
         old < match.value && !atomic_compare_exchange_weak(last, &old, match.value);) {
    }
}

static void take_last_ends(void *context, void *ends) {
    lcp_work *self = context;
    for (uint64_t part = sfx_sorter_first_part(&self->events); part-- > 0;) {
        self->end = sfx_max(self->end, ((const uint64_t *)ends)[part]);
    }
}

static bool measure_matches(lcp_work *self) {
    const sfx_workspace *space = &self->whole->space;
    uint64_t size = self->events.partitions->digit.parts * sizeof *self->last_ends;
    self->last_ends = sfx_alloc(space->job, size);
    bool ok = self->last_ends != NULL && sfx_sorter_seal(&self->comparisons.sorter) &&
              sfx_compare_suffixes(&self->comparisons, push_match, self) &&
              sfx_sorter_seal(&self->events) &&
              sfx_workspace_show(space, (void *)self->last_ends, size, take_last_ends, self);
    sfx_free(space->job, (void *)self->last_ends);
    return ok;
}

/* Returns the last end before the slice. */
SFX_INLINE uint64_t hand_on_end(lcp_work *self, const sfx_task *task, const sfx_tuples *slice) {
    uint64_t end = 0;
    uint64_t longest = 0;
    for (uint64_t i = 0; i < slice->count; i++) {
        event next;
        SFX_GET(slice, i, &next);
        bool is_end = next.key % 2 == MATCH_ENDS;
        uint64_t position = next.key / 2;
        end = sfx_max(end, sfx_choose(is_end, next.value, 0));
        longest = sfx_max(longest, sfx_choose(is_end, next.value - position, 0));
    }
    sfx_begin_turn(task);
    uint64_t before = self->end;
    self->end = sfx_max(before, end);
    self->longest = sfx_max(self->longest, longest);
    sfx_end_turn(task);
    return before;
}

SFX_HOT static void push_lcps(void *context, const sfx_task *task, sfx_tuples slice) {
    lcp_work *self = context;
    sfx_feed lcps = sfx_sorter_feed(&self->lcps, task->thread);
    uint64_t end = hand_on_end(self, task, &slice);
    for (uint64_t i = 0; i < slice.count; i++) {
        event next;
        SFX_GET(&slice, i, &next);
        uint64_t position = next.key / 2;
        if (next.key % 2 == MATCH_ENDS) {
            end = sfx_max(end, next.value);
        } else {
            SFX_PUSH(&lcps, (&(sfx_placed){next.value, end - sfx_min(end, position)}));
        }
    }
}

static bool open_questions(lcp_work *self) {
    sfx_whole *whole = self->whole;
    sfx_workspace *space = &whole->space;
    uint64_t length = whole->settings->facts.suffixes;
    uint64_t tied = whole->progress.tied_at_seed;
    event limits = {2 * length - 1, length - 1};
    sfx_sorter_plan events = {1, 2 * tied, .memory = sfx_workspace_beside_load(space, 3) * 2};
    return SFX_SORTER_OPEN(&self->events, space, &limits, events) &&
           sfx_comparisons_open(&self->comparisons, whole, tied,
                                sfx_workspace_beside_load(space, 1));
}

static bool answer_questions(lcp_work *self) {
    sfx_whole *whole = self->whole;
    sfx_workspace *space = &whole->space;
    uint64_t tied = whole->progress.tied_at_seed;
    sfx_placed limits = {tied, whole->settings->facts.suffixes};
    if (!measure_matches(self) ||
        !SFX_SORTER_OPEN(
            &self->lcps, space, &limits,
            ((sfx_sorter_plan){1, tied, .memory = sfx_workspace_beside_load(space, 1)})) ||
        !sfx_sorter_scan(&self->events, SFX_MAX_SLICE, push_lcps, self) ||
        !sfx_sorter_seal(&self->lcps)) {
        return false;
    }
    uint64_t spare_bytes = sizeof(uint64_t) - sfx_bytes_for(self->longest);
    bool agreed = sfx_workspace_least(space, &spare_bytes);
    whole->progress.lcp_bytes = sizeof(uint64_t) - spare_bytes;
    return agreed && sfx_tape_open(&whole->lcps, space, 0, true) &&
           sfx_sorter_write_values(&self->lcps, &whole->lcps, whole->progress.lcp_bytes);
}

bool sfx_whole_lcp(sfx_whole *self) {
    lcp_work work = {.whole = self, .shape = sfx_row_shape_of(self->settings)};
    bool wants_lcp = !self->settings->bwt_only;
    self->space.phase = "lcp";
    self->progress.step = SFX_WHOLE_SORTED;
    bool ok = self->progress.tied_at_seed == 0 ||
              (sfx_tape_open(&self->tied, &self->space, 0, true) &&
               (!wants_lcp || open_questions(&work)) &&
               sfx_sorter_scan(&self->settled, SFX_MAX_SLICE, write_origins, &work) &&
               sfx_tape_seal(&self->tied) && (!wants_lcp || answer_questions(&work)));
    sfx_sorter_close(&work.comparisons.sorter);
    sfx_sorter_close(&work.events);
    sfx_sorter_close(&work.lcps);
    return ok;
}
