/* The last step of the whole-text path: reads frames of rows from their tapes, for the sink and for
 * the comparison with the text. */
#include "build/whole/stored_rows.h"
#include "build/whole/witness.h"
#include "io/base/memory.h"

typedef struct {
    sfx_whole *whole;
    const sfx_row_sink *sink; /* or NULL */
    bool is_witness;
    sfx_witnesses witnesses;
    sfx_row_shape shape;
    uint8_t *buffers; /* for each thread, a frame's rows and its stored bytes */
    uint64_t buffer_size;
} reading;

/* A frame's part of each tape. The origin before the first can be read too. */
typedef struct {
    const uint8_t *rows;
    const uint8_t *tied;
    const uint8_t *lcps;
} stored_frame;

SFX_HOT static void decode(const reading *self, stored_frame from, const sfx_rows *given) {
    const sfx_row_shape shape = self->shape;
    const sfx_rows rows = *given;
    uint64_t lcp_bytes = self->whole->progress.lcp_bytes;
    uint64_t lcp_mask = sfx_low_mask(8 * lcp_bytes);
    uint64_t origin_mask = sfx_low_mask(8 * shape.origin_bytes);
    uint64_t head = rows.head_before;
    for (uint64_t row = 0; row < rows.count; row++) {
        uint64_t depth = *from.rows++;
        uint64_t lcp = depth & SFX_DEPTH_UNKNOWN;
        bool tied = depth >= SFX_DEPTH_TIED;
        bool unknown = lcp == SFX_DEPTH_UNKNOWN;
        uint64_t kept = UINT64_MAX << 4 * shape.head_bytes[lcp] << 4 * shape.head_bytes[lcp];
        rows.heads[row] = head = (head & kept) | (sfx_load64(from.rows) & ~kept);
        from.rows += shape.head_bytes[lcp];
        uint64_t origin =
            sfx_choose(tied, sfx_load64(from.tied), sfx_load64(from.rows)) & origin_mask;
        from.rows += sfx_choose(tied, 0, shape.origin_bytes);
        from.tied += sfx_choose(tied, shape.origin_bytes, 0);
        rows.positions[row] = origin >> shape.preceding_bits;
        rows.preceding[row] = (uint16_t)(origin & sfx_low_mask(shape.preceding_bits));
        rows.lcps[row] = sfx_choose(unknown, sfx_load64(from.lcps) & lcp_mask, lcp);
        from.lcps += sfx_choose(unknown, lcp_bytes, 0);
    }
}

/* Reads a span of a tape of items to `*to`, and moves that on. */
static const uint8_t *read_items(const sfx_tape *tape, sfx_span span, uint64_t width,
                                 uint8_t **to) {
    uint8_t *start = *to;
    uint64_t size = (span.end - span.begin) * width;
    if (size > 0) {
        sfx_tape_read(tape, span.begin * width, start, size);
    }
    *to += size;
    return start;
}

static void read_frame(const reading *self, uint64_t frame, sfx_rows *rows, uint8_t *bytes) {
    const sfx_whole *whole = self->whole;
    uint64_t width = self->shape.origin_bytes;
    sfx_frame_end ends[2] = {0};
    uint8_t *to = (uint8_t *)&ends[frame == 0];
    read_items(&whole->frames, (sfx_span){frame - (frame > 0), frame + 1}, sizeof *ends, &to);
    if (!sfx_ok(whole->job)) {
        return;
    }
    bool follows_tied = ends[0].position == UINT64_MAX;
    stored_frame from = {
        .rows = read_items(&whole->rows, (sfx_span){ends[0].bytes, ends[1].bytes}, 1, &bytes)};
    from.tied = read_items(&whole->tied, (sfx_span){ends[0].tied - follows_tied, ends[1].tied},
                           width, &bytes);
    from.lcps = read_items(&whole->lcps, (sfx_span){ends[0].unknown, ends[1].unknown},
                           whole->progress.lcp_bytes, &bytes);
    rows->head_before = whole->settings->bwt_only ? 0 : ends[0].head;
    rows->position_before = ends[0].position;
    if (follows_tied) {
        rows->position_before =
            (sfx_load64(from.tied) & sfx_low_mask(8 * width)) >> self->shape.preceding_bits;
        from.tied += width;
    }
    if (sfx_ok(whole->job)) {
        decode(self, from, rows);
    }
}

static void pass_frame(void *context, const sfx_task *task) {
    reading *self = context;
    const sfx_settings *settings = self->whole->settings;
    uint8_t *buffer = self->buffers + task->thread * self->buffer_size;
    sfx_rows rows = sfx_rows_in(&settings->facts, buffer, task->begin, true);
    rows.codes = UINT64_C(1) << (self->shape.preceding_bits - 1);
    read_frame(self, task->begin, &rows, buffer + sfx_rows_size(&settings->facts));
    sfx_tamper(&settings->tuning, SFX_TAMPER_HEADS, rows.first_rank, rows.heads);
    if (self->is_witness && sfx_ok(self->whole->job)) {
        sfx_witness_rows(&self->witnesses, &rows);
    }
    rows = settings->bwt_only ? sfx_rows_for_bwt(rows) : rows;
    if (self->sink != NULL) {
        self->sink->take(self->sink->context, &rows);
    }
}

/* Without a sink, each member reads an even share. */
static bool read_rows(sfx_whole *whole, const sfx_secrets *secrets, const sfx_row_sink *sink) {
    const sfx_settings *settings = whole->settings;
    const sfx_facts *facts = &settings->facts;
    bool is_due = whole->progress.step < SFX_WHOLE_WITNESSED;
    reading self = {.whole = whole,
                    .sink = sink,
                    .is_witness = is_due && facts->verified,
                    .witnesses = {whole, *secrets, 1, 1},
                    .shape = sfx_row_shape_of(settings)};
    uint64_t stored = sfx_longest_stored_row(&self.shape) + whole->progress.lcp_bytes;
    self.buffer_size =
        sfx_rows_size(facts) + sfx_round_up((sfx_frame_rows(facts) + 4) * stored, 64);
    self.buffers = sfx_alloc(whole->job, self.buffer_size * whole->space.threads);
    if (sink == NULL && self.is_witness) {
        sfx_share_tasks(&whole->space, sfx_frame_count(facts), 1, pass_frame, &self);
    }
    uint64_t spare = sfx_min(settings->sink.spare, sfx_workspace_share(&whole->space, 4));
    for (sfx_frame_run run; sink != NULL && sink->next_run(sink->context, spare, &run);) {
        sfx_run_reported_tasks(&whole->space, (sfx_span){run.first, run.end}, 1, pass_frame, &self);
    }
    sfx_free(whole->job, self.buffers);
    whole->progress.step = SFX_WHOLE_WITNESSED;
    return sfx_ok(whole->job) && (!self.is_witness || sfx_witnesses_agree(&self.witnesses)) &&
           (!is_due || sfx_whole_checkpoint(whole));
}

bool sfx_whole_witness(sfx_whole *self, const sfx_secrets *secrets) {
    self->space.phase = "witness";
    return read_rows(self, secrets, NULL);
}

bool sfx_whole_write(sfx_whole *self, const sfx_secrets *secrets, const sfx_row_sink *sink) {
    self->space.phase = "write";
    return read_rows(self, secrets, sink);
}
