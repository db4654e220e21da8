/* The check of checker.h without random access to the text, after Wu, Nong, Chan and Han. The rows'
 * questions are sorted by position, answered in a scan, and sorted back. The rows are taken in a
 * bounded number of batches, which bounds the scratch and keeps the time linear. */
#include "build/rows/stream/text_lookups.h"

#include "build/rows/stream/stream.h"
#include "io/base/memory.h"

/* A batch ends once it has this share of a question a suffix. */
enum { BATCH_SHARE = 8, MOST_QUESTIONS_PER_ROW = 5 };

/* Where a pass over the rows stands. */
typedef struct {
    uint64_t frame;
    uint64_t prepared; /* the frame up to which rows can be read */
    uint64_t position; /* these describe the last row */
    uint64_t head;
    uint64_t start; /* its fingerprint, if it was long */
    bool was_long;
} pass;

typedef struct {
    const sfx_row_check *check;
    sfx_text shape;
    uint64_t long_from;
    uint64_t lead_in; /* the frame before the first, if any: it is read only for its last row */
    sfx_hasher *hasher;
    void *buffer;
    sfx_sorter questions;
    sfx_sorter answers;
} sorting_check;

static uint64_t batch_questions(const sfx_facts *facts) {
    return facts->suffixes / BATCH_SHARE + 1;
}

static uint64_t most_questions(const sfx_facts *facts) {
    return batch_questions(facts) + MOST_QUESTIONS_PER_ROW * sfx_frame_rows(facts);
}

uint64_t sfx_check_scratch(const sfx_facts *facts) {
    /* Answers replace questions one for one. Neither takes over two words. */
    return 2 * sizeof(uint64_t) * most_questions(facts);
}

static bool read_next(const sorting_check *self, pass *at, sfx_rows *rows) {
    const sfx_row_check *check = self->check;
    if (at->frame >= at->prepared) {
        at->prepared = sfx_prepare_rows(check, at->frame);
    }
    *rows = sfx_rows_in(check, self->buffer, at->frame++, at->position);
    return sfx_ok(check->space->job) &&
           check->read(check->context, rows, sfx_spare_of(check, rows));
}

/* Returns the number of questions. `row` counts from the batch's start. */
SFX_HOT static uint64_t ask_about(sorting_check *self, pass *at, const sfx_rows *rows,
                                  uint64_t row) {
    sfx_sorter *questions = &self->questions;
    uint64_t length = self->shape.length;
    uint64_t asked = rows->count;
    for (uint64_t i = 0; i < rows->count; i++, row++) {
        uint64_t position = rows->positions[i];
        uint64_t lcp = rows->lcps[i];
        if (position >= length || lcp >= length - sfx_max(position, at->position)) {
            sfx_complain(self->check, rows->first_rank + i);
            break;
        }
        SFX_PUSH(questions, (&(sfx_lookup){position, row, SFX_LOOK_UP_HEAD}));
        if (lcp >= self->long_from) {
            if (!at->was_long) {
                SFX_PUSH(questions, (&(sfx_lookup){at->position, row, SFX_LOOK_UP_START_BEFORE}));
            }
            SFX_PUSH(questions, (&(sfx_lookup){position, row, SFX_LOOK_UP_START}));
            SFX_PUSH(questions, (&(sfx_lookup){at->position + lcp, row, SFX_LOOK_UP_END_BEFORE}));
            SFX_PUSH(questions, (&(sfx_lookup){position + lcp, row, SFX_LOOK_UP_END}));
            asked += at->was_long ? 3 : 4;
        }
        at->was_long = lcp >= self->long_from;
        at->position = position;
    }
    return asked;
}

SFX_INLINE sfx_lookup_result next_answer(sorting_check *self) {
    sfx_lookup_result answer = {0};
    SFX_POP(&self->answers, &answer);
    return answer;
}

SFX_INLINE bool long_row_right(sorting_check *self, pass *at, uint64_t position, uint64_t lcp) {
    uint64_t start_before = at->was_long ? at->start : next_answer(self).value;
    at->start = next_answer(self).value;
    sfx_lookup_result end_before = next_answer(self);
    sfx_lookup_result end = next_answer(self);
    bool in_order = end_before.symbol < end.symbol ||
                    (end_before.symbol == 0 && end.symbol == 0 && at->position < position);
    return in_order && sfx_stretches_agree(self->hasher, sfx_mod_sub(start_before, at->start),
                                           sfx_mod_sub(end_before.value, end.value), lcp);
}

SFX_HOT static void judge(sorting_check *self, pass *at, sfx_rows *rows) {
    bool judged = !self->check->heads_only && at->frame > self->check->first_frame;
    rows->head_before = at->head;
    rows->codes = sfx_text_code_count(&self->shape);
    for (uint64_t i = 0; i < rows->count; i++) {
        uint64_t position = rows->positions[i];
        uint64_t lcp = rows->lcps[i];
        sfx_lookup_result answer = next_answer(self);
        uint64_t head = rows->heads[i] = answer.value;
        if (rows->preceding != NULL) {
            /* A terminator's 0 wraps round. Damaged scratch stays in range too. */
            rows->preceding[i] = (uint16_t)sfx_min(answer.symbol - 1, rows->codes);
        }
        bool right = lcp >= self->long_from
                         ? long_row_right(self, at, position, lcp)
                         : lcp == sfx_head_lcp(&self->shape, at->head, head) &&
                               (at->head < head || (at->head == head && at->position < position));
        right = rows->first_rank + i == 0 ? lcp == 0 : right;
        if (!right && judged) {
            sfx_complain(self->check, rows->first_rank + i);
            return;
        }
        at->was_long = lcp >= self->long_from;
        at->position = position;
        at->head = head;
    }
}

/* Pushes the questions of the frames from `at` on, and returns the frame after the batch. */
static uint64_t ask_batch(sorting_check *self, pass at) {
    const sfx_facts *facts = self->check->facts;
    sfx_rows rows;
    for (uint64_t asked = 0, row = 0; at.frame < sfx_end_frame(self->check) &&
                                      asked < batch_questions(facts) && read_next(self, &at, &rows);
         row += rows.count) {
        asked += ask_about(self, &at, &rows, row);
    }
    return at.frame;
}

static bool check_batch(sorting_check *self, pass *at) {
    const sfx_row_check *check = self->check;
    sfx_workspace *space = check->space;
    uint64_t most = most_questions(check->facts);
    uint64_t share = sfx_workspace_share(space, 3);
    uint64_t end = at->frame;
    at->prepared = 0;
    bool ok = SFX_SORTER_OPEN(&self->questions, space,
                              (&(sfx_lookup){self->shape.length, most, SFX_LOOK_UP_END}),
                              ((sfx_sorter_size){1, most, share}));
    if (ok) {
        end = ask_batch(self, *at);
        sfx_lookup_result limits = {(end - at->frame) << check->facts->frame_shift, SFX_LOOK_UP_END,
                                    UINT64_MAX, UINT8_MAX + 1};
        ok = SFX_SORTER_OPEN(&self->answers, space, &limits,
                             ((sfx_sorter_size){2, most, 2 * share})) &&
             sfx_look_up_all(check->text, check->facts, self->hasher, &self->questions,
                             &self->answers);
    }
    sfx_sorter_close(&self->questions);
    for (sfx_rows rows; ok && at->frame < end && read_next(self, at, &rows);) {
        judge(self, at, &rows);
        if (at->frame > check->first_frame) {
            check->accept(check->context, &rows, sfx_spare_of(check, &rows));
        }
    }
    sfx_sorter_close(&self->answers);
    return sfx_ok(space->job);
}

bool sfx_check_by_sorting(const sfx_row_check *check) {
    sfx_job *job = check->space->job;
    sorting_check self = {.check = check,
                          .shape = sfx_text_shape(check->facts),
                          .lead_in = sfx_max(check->first_frame, 1) - 1,
                          .hasher = sfx_alloc(job, sizeof(sfx_hasher)),
                          .buffer = sfx_alloc(job, sfx_row_buffer_size(check))};
    self.long_from = check->heads_only ? UINT64_MAX : self.shape.head_symbols;
    if (sfx_ok(job)) {
        sfx_hasher_init(self.hasher, check->secrets.base, self.shape.bits);
        for (pass at = {.frame = self.lead_in};
             at.frame < sfx_end_frame(check) && check_batch(&self, &at);) {
        }
    }
    sfx_free(job, self.hasher);
    sfx_free(job, self.buffer);
    return sfx_ok(job);
}
