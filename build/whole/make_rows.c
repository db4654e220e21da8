/* The last step of the whole-text path: reads the finished rows from their spool, and streams them
 * past the text to the sink. */
#include "build/rows/stream/stream.h"
#include "build/whole/path.h"

typedef struct {
    const sfx_whole *whole;
    const sfx_row_sink *sink;
} writing;

static bool read_rows(void *context, sfx_rows *rows, void *spare) {
    const sfx_whole *whole = ((writing *)context)->whole;
    uint64_t size = whole->bytes + whole->progress.lcp_bytes;
    uint64_t before = rows->first_rank > 0;
    uint8_t *bytes = spare;
    if (!sfx_spool_read_at(&whole->rows, (rows->first_rank - before) * size, bytes,
                           (rows->count + before) * size)) {
        return false;
    }
    uint64_t position_mask = sfx_low_mask(8 * whole->bytes);
    uint64_t lcp_mask = sfx_low_mask(8 * whole->progress.lcp_bytes);
    rows->position_before = before == 0 ? 0 : sfx_load64(bytes) & position_mask;
    bytes += before * size;
    for (uint64_t row = 0; row < rows->count; row++, bytes += size) {
        rows->positions[row] = sfx_load64(bytes) & position_mask;
        rows->lcps[row] = sfx_load64(bytes + whole->bytes) & lcp_mask;
    }
    return true;
}

static void accept_rows(void *context, const sfx_rows *rows, void *spare) {
    (void)spare;
    const writing *self = context;
    sfx_rows wanted = self->whole->settings->bwt_only ? sfx_rows_for_bwt(*rows) : *rows;
    self->sink->take(self->sink->context, &wanted);
}

static void complain(void *context, uint64_t rank) {
    const sfx_whole *whole = ((writing *)context)->whole;
    sfx_blame_row(whole->job, &whole->settings->facts, rank);
}

bool sfx_whole_write(sfx_whole *self, const sfx_row_sink *sink) {
    if (self->progress.step != SFX_WHOLE_SORTED) {
        return sfx_not_prepared(self->staging, "the sorted rows are damaged");
    }
    const sfx_facts *facts = &self->settings->facts;
    sfx_row_stream stream = {
        .space = &self->space,
        .text = &self->text,
        .facts = facts,
        .finds_preceding = facts->verified || self->settings->bwt_only,
        .spare_size = (sfx_frame_rows(facts) + 1) * (self->bytes + self->progress.lcp_bytes) + 8,
        .context = &(writing){self, sink},
        .read = read_rows,
        .accept = accept_rows,
        .complain = complain};
    self->space.phase = "write";
    for (sfx_frame_run run; sink->next_run(sink->context, 0, &run);) {
        stream.first_frame = run.first;
        stream.end_frame = run.end;
        sfx_stream_rows(&stream);
    }
    return sfx_ok(self->job);
}
