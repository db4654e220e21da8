/* Streams rows past a text that fits in memory, and turns to sorting for one that does not. */
#include "build/rows/stream/stream.h"

#include "io/base/memory.h"

#include <omp.h>

/* Progress is told between rounds. */
enum { FRAMES_PER_ROUND = 512 };

uint64_t sfx_row_buffer_size(const sfx_row_stream *stream) {
    return sfx_rows_size(stream->facts) + sfx_round_up(stream->spare_size, 64);
}

sfx_rows sfx_stream_frame(const sfx_row_stream *stream, void *buffer, uint64_t frame,
                          uint64_t position_before) {
    sfx_rows rows = sfx_rows_in(stream->facts, buffer, frame, false);
    rows.position_before = position_before;
    return rows;
}

uint64_t sfx_prepare_rows(const sfx_row_stream *stream, uint64_t frame) {
    return stream->prepare != NULL ? stream->prepare(stream->context, frame)
                                   : sfx_frame_count(stream->facts);
}

/* Returns the frame's last position. */
static uint64_t pass_frame(const sfx_row_stream *stream, const sfx_neighbour_check *check,
                           uint8_t *buffer, uint64_t frame, uint64_t position_before) {
    sfx_rows rows = sfx_stream_frame(stream, buffer, frame, position_before);
    void *spare = sfx_spare_of(stream, &rows);
    if (sfx_ok(stream->space->job) && stream->read(stream->context, &rows, spare)) {
        uint64_t wrong = sfx_check_neighbours(check, &rows);
        if (wrong != SFX_ROWS_RIGHT) {
            sfx_complain(stream, wrong);
        }
    }
    stream->accept(stream->context, &rows, spare);
    return rows.positions[rows.count - 1];
}

static void pass_frames(const sfx_row_stream *stream, const sfx_neighbour_check *check,
                        uint8_t *buffers) {
    uint64_t frames = sfx_frame_count(stream->facts);
    uint64_t last_position = 0;
    for (uint64_t first = 0, end;
         first < frames && sfx_workspace_progress(stream->space, first, frames); first = end) {
        end = sfx_min(sfx_prepare_rows(stream, first), first + FRAMES_PER_ROUND);
        uint64_t before = last_position;
#pragma omp parallel for num_threads(stream->space->threads) schedule(monotonic : dynamic)
        for (uint64_t frame = first; frame < end; frame++) {
            uint8_t *buffer =
                buffers + (uint64_t)omp_get_thread_num() * sfx_row_buffer_size(stream);
            uint64_t position = pass_frame(stream, check, buffer, frame, before);
            if (frame + 1 == end) {
                last_position = position;
            }
        }
    }
}

bool sfx_stream_rows(const sfx_row_stream *stream) {
    const sfx_workspace *space = stream->space;
    sfx_job *job = space->job;
    sfx_text text = sfx_text_shape(stream->facts);
    uint64_t buffers_size = space->threads * sfx_row_buffer_size(stream);
    uint64_t needed = sfx_text_memory(&text) + sfx_neighbour_check_memory(&text) + buffers_size;
    if (needed > sfx_workspace_share(space, 1) || space->tuning->text_window != 0) {
        return sfx_stream_by_sorting(stream);
    }
    sfx_neighbour_check check = {.prefixes.text = &text};
    uint8_t *buffers = sfx_alloc(job, buffers_size);
    if (buffers != NULL && sfx_text_load(&text, stream->facts, stream->text, space->threads) &&
        sfx_neighbour_check_open(&check, job, &text, stream->secrets.base,
                                 space->tuning->fingerprint_from, space->threads)) {
        sfx_tamper(space->tuning, SFX_TAMPER_TEXT, 0, text.bytes);
        pass_frames(stream, &check, buffers);
    }
    bool right = sfx_ok(job) && sfx_text_confirm(&text, stream->text);
    sfx_neighbour_check_close(&check);
    sfx_text_unload(&text, job);
    sfx_free(job, buffers);
    return right;
}
