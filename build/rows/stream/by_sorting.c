/* The stream of stream.h, and the check of neighbours.h, without random access to the text, after
 * Wu, Nong, Chan and Han. The rows' lookups are sorted by position, served in a scan, and sorted
 * back. The rows are taken in a bounded number of batches, which bounds the scratch and keeps the
 * time linear. */
#include "build/rows/stream/text_lookups.h"

#include "build/rows/stream/stream.h"
#include "io/base/memory.h"

/* A batch ends once it has this share of one lookup for each suffix. */
enum { BATCH_SHARE = 8, MOST_LOOKUPS_PER_ROW = 5 };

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
    const sfx_row_stream *stream;
    sfx_text shape;

    sfx_hasher *hasher;
    void *buffer;
    sfx_sorter lookups;
    sfx_sorter results;
} sorting;

static uint64_t batch_lookups(const sfx_facts *facts) {
    return facts->suffixes / BATCH_SHARE + 1;
}

static uint64_t most_lookups(const sfx_facts *facts) {
    return batch_lookups(facts) + MOST_LOOKUPS_PER_ROW * sfx_frame_rows(facts);
}

uint64_t sfx_stream_scratch(const sfx_facts *facts) {
    /* Results replace lookups one for one. Neither takes over two words. */
    return 2 * sizeof(uint64_t) * most_lookups(facts);
}

static bool read_next(const sorting *self, pass *at, sfx_rows *rows) {
    const sfx_row_stream *stream = self->stream;
    if (at->frame >= at->prepared) {
        at->prepared = sfx_prepare_rows(stream, at->frame);
    }
    *rows = sfx_stream_frame(stream, self->buffer, at->frame++, at->position);
    return sfx_ok(stream->space->job) &&
           stream->read(stream->context, rows, sfx_spare_of(stream, rows));
}

/* Returns the number of lookups. `row` counts from the batch's start. */
SFX_HOT static uint64_t ask_about(sorting *self, pass *at, const sfx_rows *rows, uint64_t row) {
    sfx_feed feed = sfx_sorter_feed(&self->lookups, 0);
    uint64_t length = self->shape.length;
    uint64_t asked = rows->count;
    for (uint64_t i = 0; i < rows->count; i++, row++) {
        uint64_t position = rows->positions[i];
        uint64_t lcp = rows->lcps[i];
        if (position >= length || lcp >= length - sfx_max(position, at->position)) {
            sfx_complain(self->stream, rows->first_rank + i);
            break;
        }
        SFX_PUSH(&feed, (&(sfx_lookup){position, row, SFX_LOOK_UP_HEAD}));
        if (lcp >= self->shape.head_symbols) {
            if (!at->was_long) {
                SFX_PUSH(&feed, (&(sfx_lookup){at->position, row, SFX_LOOK_UP_START_BEFORE}));
            }
            SFX_PUSH(&feed, (&(sfx_lookup){position, row, SFX_LOOK_UP_START}));
            SFX_PUSH(&feed, (&(sfx_lookup){at->position + lcp, row, SFX_LOOK_UP_END_BEFORE}));
            SFX_PUSH(&feed, (&(sfx_lookup){position + lcp, row, SFX_LOOK_UP_END}));
            asked += at->was_long ? 3 : 4;
        }
        at->was_long = lcp >= self->shape.head_symbols;
        at->position = position;
    }
    return asked;
}

SFX_INLINE sfx_lookup_result next_result(sorting *self) {
    sfx_lookup_result result = {0};
    SFX_POP(&self->results, &result);
    return result;
}

SFX_INLINE bool long_row_right(sorting *self, pass *at, uint64_t position, uint64_t lcp) {
    uint64_t start_before = at->was_long ? at->start : next_result(self).value;
    at->start = next_result(self).value;
    sfx_lookup_result end_before = next_result(self);
    sfx_lookup_result end = next_result(self);
    bool in_order = end_before.symbol < end.symbol ||
                    (end_before.symbol == 0 && end.symbol == 0 && at->position < position);
    return in_order && sfx_stretches_agree(self->hasher, sfx_mod_sub(start_before, at->start),
                                           sfx_mod_sub(end_before.value, end.value), lcp);
}

SFX_HOT static void judge(sorting *self, pass *at, sfx_rows *rows) {

    rows->head_before = at->head;
    rows->codes = sfx_text_code_count(&self->shape);
    for (uint64_t i = 0; i < rows->count; i++) {
        uint64_t position = rows->positions[i];
        uint64_t lcp = rows->lcps[i];
        uint64_t head = rows->heads[i] = next_result(self).value;
        bool right = lcp >= self->shape.head_symbols
                         ? long_row_right(self, at, position, lcp)
                         : lcp == sfx_head_lcp(&self->shape, at->head, head) &&
                               (at->head < head || (at->head == head && at->position < position));
        right = rows->first_rank + i == 0 ? lcp == 0 : right;
        if (!right) {
            sfx_complain(self->stream, rows->first_rank + i);
            return;
        }
        at->was_long = lcp >= self->shape.head_symbols;
        at->position = position;
        at->head = head;
    }
}

/* Pushes the lookups of the frames from `at` on, and returns the frame after the batch. */
static uint64_t ask_batch(sorting *self, pass at) {
    const sfx_facts *facts = self->stream->facts;
    sfx_rows rows;
    for (uint64_t asked = 0, row = 0; at.frame < sfx_frame_count(facts) &&
                                      asked < batch_lookups(facts) && read_next(self, &at, &rows);
         row += rows.count) {
        asked += ask_about(self, &at, &rows, row);
    }
    return at.frame;
}

static bool pass_batch(sorting *self, pass *at) {
    const sfx_row_stream *stream = self->stream;
    sfx_workspace *space = stream->space;
    uint64_t most = most_lookups(stream->facts);

    uint64_t end = at->frame;
    at->prepared = 0;
    bool ok = SFX_SORTER_OPEN(
        &self->lookups, space, (&(sfx_lookup){self->shape.length, most, SFX_LOOK_UP_END}),
        ((sfx_sorter_plan){1, most, .memory = sfx_workspace_share(space, 1)}));
    if (ok) {
        end = ask_batch(self, *at);
        sfx_lookup_result limits = {(end - at->frame) << stream->facts->frame_shift,
                                    SFX_LOOK_UP_END, UINT64_MAX, UINT8_MAX + 1};
        ok = sfx_sorter_seal(&self->lookups) &&
             SFX_SORTER_OPEN(
                 &self->results, space, &limits,
                 ((sfx_sorter_plan){2, most, .memory = sfx_workspace_beside_load(space, 1)})) &&
             sfx_look_up_all(stream->text, stream->facts, self->hasher, &self->lookups,
                             &self->results) &&
             sfx_sorter_seal(&self->results);
    }
    sfx_sorter_close(&self->lookups);
    for (sfx_rows rows; ok && at->frame < end && read_next(self, at, &rows);) {
        judge(self, at, &rows);
        stream->accept(stream->context, &rows, sfx_spare_of(stream, &rows));
    }
    sfx_sorter_close(&self->results);
    return sfx_ok(space->job);
}

bool sfx_stream_by_sorting(const sfx_row_stream *stream) {
    sfx_job *job = stream->space->job;
    sorting self = {.stream = stream,
                    .shape = sfx_text_shape(stream->facts),

                    .hasher = sfx_alloc(job, sizeof(sfx_hasher)),
                    .buffer = sfx_alloc(job, sfx_row_buffer_size(stream))};

    if (sfx_ok(job)) {
        sfx_hasher_init(self.hasher, stream->secrets.base, self.shape.bits);
        for (pass at = {0}; at.frame < sfx_frame_count(stream->facts) && pass_batch(&self, &at);) {
        }
    }
    sfx_free(job, self.hasher);
    sfx_free(job, self.buffer);
    return sfx_ok(job);
}
