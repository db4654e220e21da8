#include "build/rows/stream/stream.h"

#include "io/base/memory.h"

#include <omp.h>

/* Progress is told between rounds. */
enum { FRAMES_PER_ROUND = 512, COLUMNS = 3 };

static uint64_t spare_words(const sfx_row_check *check) {
    return sfx_ceil_div(check->spare_size, sizeof(uint64_t));
}

uint64_t sfx_row_buffer_size(const sfx_row_check *check) {
    uint64_t row_size =
        COLUMNS * sizeof(uint64_t) + (check->finds_preceding ? sizeof(uint16_t) : 0);
    return sfx_round_up(row_size * sfx_frame_rows(check->facts) + 8 * spare_words(check), 64);
}

sfx_rows sfx_rows_in(const sfx_row_check *check, void *buffer, uint64_t frame,
                     uint64_t position_before) {
    uint64_t size = sfx_frame_rows(check->facts);
    uint64_t *columns = buffer;
    uint64_t *after_spare = columns + COLUMNS * size + spare_words(check);
    return (sfx_rows){.first_rank = frame * size,
                      .count = sfx_rows_in_frame(check->facts, frame),
                      .positions = columns,
                      .lcps = columns + size,
                      .heads = columns + 2 * size,
                      .preceding = check->finds_preceding ? (uint16_t *)after_spare : NULL,
                      .position_before = position_before};
}

uint64_t sfx_prepare_rows(const sfx_row_check *check, uint64_t frame) {
    return check->prepare != NULL ? check->prepare(check->context, frame) : sfx_end_frame(check);
}

/* Returns the frame's last position. */
static uint64_t check_frame(const sfx_row_check *check, const sfx_neighbour_check *checker,
                            uint8_t *buffer, uint64_t frame, uint64_t position_before) {
    sfx_rows rows = sfx_rows_in(check, buffer, frame, position_before);
    void *spare = sfx_spare_of(check, &rows);
    if (sfx_ok(check->space->job) && check->read(check->context, &rows, spare)) {
        uint64_t wrong = check->heads_only ? sfx_find_heads(checker->prefixes.text, &rows)
                                           : sfx_check_neighbours(checker, &rows);
        if (wrong != SFX_ROWS_RIGHT) {
            sfx_complain(check, wrong);
        }
    }
    check->accept(check->context, &rows, spare);
    return rows.positions[rows.count - 1];
}

static void check_frames(const sfx_row_check *check, const sfx_neighbour_check *checker,
                         uint8_t *buffers) {
    uint64_t frames = sfx_end_frame(check);
    uint64_t last_position = 0;
    for (uint64_t first = check->first_frame, end;
         first < frames && sfx_workspace_progress(check->space, first, frames); first = end) {
        end = sfx_min(sfx_prepare_rows(check, first), first + FRAMES_PER_ROUND);
        uint64_t before = last_position;
#pragma omp parallel for num_threads(check->space->threads) schedule(monotonic : dynamic)
        for (uint64_t frame = first; frame < end; frame++) {
            uint8_t *buffer = buffers + (uint64_t)omp_get_thread_num() * sfx_row_buffer_size(check);
            uint64_t position = check_frame(check, checker, buffer, frame, before);
            if (frame + 1 == end) {
                last_position = position;
            }
        }
    }
}

bool sfx_check_all_rows(const sfx_row_check *check) {
    const sfx_workspace *space = check->space;
    sfx_job *job = space->job;
    sfx_text text = sfx_text_shape(check->facts);
    uint64_t buffers_size = space->threads * sfx_row_buffer_size(check);
    uint64_t needed = sfx_text_memory(&text) +
                      (check->heads_only ? 0 : sfx_neighbour_check_memory(&text)) + buffers_size;
    if (needed > sfx_workspace_share(space, 1) || space->tuning->text_window != 0) {
        return sfx_check_by_sorting(check);
    }
    sfx_neighbour_check checker = {.prefixes.text = &text};
    uint8_t *buffers = sfx_alloc(job, buffers_size);
    if (buffers != NULL && sfx_text_load(&text, check->facts, check->text, space->threads) &&
        (check->heads_only ||
         sfx_neighbour_check_open(&checker, job, &text, check->secrets.base,
                                  space->tuning->fingerprint_from, space->threads))) {
        sfx_tamper(space->tuning, SFX_TAMPER_TEXT, 0, text.bytes);
        check_frames(check, &checker, buffers);
    }
    bool right = sfx_ok(job) && sfx_text_confirm(&text, check->text);
    sfx_neighbour_check_close(&checker);
    sfx_text_unload(&text, job);
    sfx_free(job, buffers);
    return right;
}
