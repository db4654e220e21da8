/* One block of the text is held in memory while the whole text streams past it, after Kärkkäinen
 * and Kempa: each task streams its own stretch. Both windows reach a margin further than they must,
 * so a match that runs out of them is long enough to pay for reading on from the file. */
#include "build/whole/compare.h"

#include "build/whole/prefixes.h"
#include "io/base/memory.h"
#include "io/text/window.h"

typedef struct {
    sfx_window passing;
    sfx_window overflow[2];
} windows;

typedef struct {
    sfx_comparisons *asked;
    sfx_lcp_function take;
    void *context;
    uint64_t known;
    uint64_t margin;
    uint64_t block_number;
    sfx_window block;
    windows *threads;
} comparing;

bool sfx_comparisons_open(sfx_comparisons *comparisons, sfx_whole *whole, uint64_t count,
                          uint64_t memory) {
    sfx_workspace *space = &whole->space;
    sfx_text text = sfx_text_shape(&whole->settings->facts);
    /* The block and the load divide what a load alone may take. */
    uint64_t quarter = sfx_min(sfx_workspace_load(space), sfx_workspace_share(space, 8) * 5) / 4;
    uint64_t span = sfx_tuned(space->tuning->text_window, 3 * quarter / text.bits * 8);
    *comparisons = (sfx_comparisons){.whole = whole, .span = sfx_clamp(span, 1, text.length)};
    if (!sfx_workspace_least(space, &comparisons->span)) {
        return false;
    }
    sfx_comparison limits = {sfx_ceil_div(text.length, comparisons->span) * text.length,
                             comparisons->span};
    return SFX_SORTER_OPEN(&comparisons->sorter, space, &limits,
                           ((sfx_sorter_plan){1, count, memory, .load = quarter}));
}

/* How many of `limit` codes agree, as far as both windows reach. */
static uint64_t match_within(const sfx_window *in_a, uint64_t a, const sfx_window *in_b, uint64_t b,
                             uint64_t *limit) {
    *limit = sfx_min(*limit, sfx_min(in_a->end - a, in_b->end - b));
    return sfx_packed_match(&in_a->text, in_a->text.bytes, a - in_a->begin, in_b->text.bytes,
                            b - in_b->begin, *limit);
}

/* The earlier suffix meets its terminator first, if either does, so its room is the only limit. */
static uint64_t measure(const comparing *self, windows *own, uint64_t position, uint64_t earlier,
                        uint64_t room) {
    if (!sfx_window_holds(&own->passing, earlier) ||
        !sfx_window_holds(&own->passing, earlier + self->margin)) {
        sfx_window_move(&own->passing, earlier);
    }
    const sfx_window *in_a = &self->block;
    const sfx_window *in_b = &own->passing;
    for (uint64_t lcp = self->known; lcp < room;) {
        if (!sfx_window_holds(in_a, position + lcp)) {
            sfx_window_move(&own->overflow[0], position + lcp);
            in_a = &own->overflow[0];
        }
        if (!sfx_window_holds(in_b, earlier + lcp)) {
            sfx_window_move(&own->overflow[1], earlier + lcp);
            in_b = &own->overflow[1];
        }
        uint64_t limit = room - lcp;
        uint64_t matched = match_within(in_a, position + lcp, in_b, earlier + lcp, &limit);
        lcp += matched;
        if (matched < limit) {
            return lcp;
        }
    }
    return room;
}

static void measure_slice(void *context, const sfx_task *task, sfx_tuples slice) {
    enum { AHEAD = 8 };
    const comparing *self = context;
    const sfx_whole *whole = self->asked->whole;
    const sfx_text *block = &self->block.text;
    uint64_t first_place = self->block_number * block->length;
    sfx_comparison next;
    SFX_GET(&slice, 0, &next);
    sfx_ends ends;
    bool opened =
        sfx_ends_open_at(&ends, &whole->text, &whole->settings->facts, next.place - first_place);
    for (uint64_t i = 0; opened && i < slice.count && sfx_ok(whole->job); i++) {
        SFX_GET(&slice, sfx_min(i + AHEAD, slice.count - 1), &next);
        __builtin_prefetch(sfx_text_address(block, next.offset + self->known));
        SFX_GET(&slice, i, &next);
        uint64_t earlier = next.place - first_place;
        uint64_t position = self->block_number * self->asked->span + next.offset;
        /* Damaged ends must not lead past the text. */
        uint64_t room =
            sfx_min(sfx_ends_room(&ends, earlier), block->length - 1 - sfx_max(earlier, position));
        self->take(self->context, task, position,
                   measure(self, &self->threads[task->thread], position, earlier, room));
    }
    sfx_ends_close(&ends);
}

static uint64_t block_of(const comparing *self, const sfx_tuples *load, uint64_t number) {
    sfx_comparison asked;
    SFX_GET(load, number - load->first, &asked);
    return asked.place / self->block.text.length;
}

static void measure_load(comparing *self) {
    const sfx_sorter *sorter = &self->asked->sorter;
    const sfx_tuples *load = &sorter->load;
    uint64_t stop = load->first + load->count;
    for (uint64_t begin = load->first, end; begin < stop; begin = end) {
        uint64_t block = block_of(self, load, begin);
        end = begin + 1;
        for (uint64_t high = stop; end < high;) {
            uint64_t middle = (end + high) / 2;
            bool same = block_of(self, load, middle) == block;
            end = same ? middle + 1 : end;
            high = same ? high : middle;
        }
        if (block != self->block_number) {
            self->block_number = block;
            sfx_window_move(&self->block, block * self->asked->span);
        }
        sfx_sorter_visit(sorter, (sfx_span){begin, end}, SFX_MAX_SLICE, measure_slice, self);
    }
}

static bool open_windows(comparing *self, const sfx_whole *whole) {
    const sfx_facts *facts = &whole->settings->facts;
    uint64_t symbols = sfx_workspace_window(&whole->space, sfx_text_shape(facts).bits) / 4 + 1;
    self->margin = symbols / 4;
    self->threads = sfx_alloc(whole->job, whole->space.threads * sizeof *self->threads);
    bool ok = self->threads != NULL &&
              sfx_window_open(&self->block, &whole->text, facts, self->asked->span + self->margin);
    for (windows *own = self->threads; ok && own < self->threads + whole->space.threads; own++) {
        ok = sfx_window_open(&own->passing, &whole->text, facts, symbols + self->margin) &&
             sfx_window_open(&own->overflow[0], &whole->text, facts, symbols) &&
             sfx_window_open(&own->overflow[1], &whole->text, facts, symbols);
    }
    return ok;
}

bool sfx_compare_suffixes(sfx_comparisons *comparisons, sfx_lcp_function take, void *context) {
    const sfx_whole *whole = comparisons->whole;
    comparing self = {.asked = comparisons,
                      .take = take,
                      .context = context,
                      .known = sfx_prefix_shape_of(&whole->settings->facts).symbols,
                      .block_number = UINT64_MAX};
    for (bool opened = open_windows(&self, whole);
         opened && sfx_sorter_next_load(&comparisons->sorter);) {
        measure_load(&self);
    }
    sfx_sorter_close(&comparisons->sorter);
    for (uint64_t i = 0; self.threads != NULL && i < whole->space.threads; i++) {
        sfx_window_close(&self.threads[i].passing);
        sfx_window_close(&self.threads[i].overflow[0]);
        sfx_window_close(&self.threads[i].overflow[1]);
    }
    sfx_free(whole->job, self.threads);
    sfx_window_close(&self.block);
    return sfx_ok(whole->job);
}
