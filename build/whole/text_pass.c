/* The calling thread reads a block of the text and its terminators, and all threads share that. */
#include "build/whole/text_pass.h"

#include "io/base/memory.h"
#include "io/text/window.h"

/* For each thread, in a block. */
enum { POSITIONS = 1 << 19, ENDS = 1 << 12, POSITIONS_PER_TASK = 1 << 15 };

typedef struct {
    sfx_text_stream stream;
    uint64_t *ends;
    uint64_t end_count;
    uint64_t begin;
    bool follows_terminator;
    sfx_passage_function visit;
    void *context;
} block;

static void visit_passage(void *context, const sfx_task *task) {
    const block *self = context;
    const sfx_window *window = &self->stream.window;
    uint64_t low = 0;
    for (uint64_t high = self->end_count - 1; low < high;) {
        uint64_t middle = (low + high) / 2;
        bool before = self->ends[middle] < task->begin;
        low = before ? middle + 1 : low;
        high = before ? high : middle;
    }
    bool follows_terminator = low > 0 ? self->ends[low - 1] + 1 == task->begin
                                      : task->begin == self->begin && self->follows_terminator;
    sfx_passage passage = {window->text, window->begin, self->ends + low,
                           sfx_text_code_count(&window->text)};
    if (!follows_terminator) {
        passage.preceding = sfx_passage_word(&passage, task->begin - 1) >> (64 - window->text.bits);
    }
    self->visit(self->context, task, passage);
}

/* Returns where the block ends, which is sooner if it has many terminators. */
static uint64_t read_block(block *self, sfx_span wanted, uint64_t most_ends) {
    sfx_ends *ends = &self->stream.ends;
    uint64_t last = self->stream.window.text.length - 1;
    uint64_t at = self->begin = wanted.begin;
    self->follows_terminator = at == 0 || sfx_ends_room(ends, at - 1) == 0;
    sfx_window_move(&self->stream.window, at - (at > 0));
    for (self->end_count = 0; at < wanted.end && self->end_count < most_ends; at++) {
        at += sfx_min(sfx_ends_room(ends, at), last - at);
        self->ends[self->end_count++] = at;
    }
    return sfx_min(at, wanted.end);
}

bool sfx_pass_over_text(sfx_whole *whole, sfx_passage_function visit, void *context) {
    const sfx_workspace *space = &whole->space;
    const sfx_facts *facts = &whole->settings->facts;
    sfx_text shape = sfx_text_shape(facts);
    uint64_t size = sfx_tuned(space->tuning->text_window,
                              (uint64_t)space->threads * POSITIONS * 2 / shape.bits);
    uint64_t most_ends = sfx_min((uint64_t)space->threads * ENDS, size / 8 + 1);
    block self = {.ends = sfx_alloc(whole->job, most_ends * sizeof(uint64_t)),
                  .visit = visit,
                  .context = context};
    sfx_span own = sfx_own_span(space, facts->suffixes);
    bool ok = self.ends != NULL && sfx_text_stream_open(&self.stream, &whole->text, facts,
                                                        size + 2 * shape.head_symbols + 1);
    for (uint64_t begin = own.begin, end; ok && begin < own.end; begin = end) {
        end = read_block(&self, (sfx_span){begin, sfx_min(begin + size, own.end)}, most_ends);
        ok = sfx_workspace_progress(space, begin - own.begin, own.end - own.begin) &&
             sfx_run_tasks(space, (sfx_span){begin, end},
                           sfx_task_unit(space, end - begin, POSITIONS_PER_TASK), visit_passage,
                           &self);
    }
    sfx_text_stream_close(&self.stream);
    sfx_free(whole->job, self.ends);
    return sfx_ok(whole->job);
}
