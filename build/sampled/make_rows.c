/* Unpacks sorted records into rows, and measures the LCP values that their bits could not hold. */
#include "build/sampled/make_rows.h"

#include "build/rows/heads.h"
#include "io/base/memory.h"

#include <omp.h>

uint64_t sfx_row_maker_memory(const sfx_settings *settings) {
    return sfx_rows_size(&settings->facts) * settings->threads;
}

bool sfx_row_maker_open(sfx_row_maker *row_maker, sfx_job *job, const sfx_settings *settings,
                        const sfx_sample *sample, const sfx_keys *keys) {
    *row_maker = (sfx_row_maker){.job = job,
                                 .settings = settings,
                                 .sample = sample,
                                 .keys = *keys,
                                 .buffers = sfx_alloc(job, sfx_row_maker_memory(settings))};
    return row_maker->buffers != NULL;
}

void sfx_row_maker_close(sfx_row_maker *row_maker) {
    sfx_free(row_maker->job, row_maker->buffers);
    *row_maker = (sfx_row_maker){0};
}

SFX_HOT static void unpack(const sfx_row_maker *self, const uint64_t *records,
                           const sfx_rows *rows) {
    const sfx_keys keys = self->keys;
    uint64_t *positions = rows->positions;
    uint64_t *restrict lcps = rows->lcps;
    uint64_t count = rows->count;
    uint64_t bound = 0; /* on the longest */
    for (uint64_t row = 0; row < count; row++) {
        positions[row] = sfx_record_position(&keys, records[row]);
        lcps[row] = sfx_record_lcp(&keys, records[row]);
        bound |= lcps[row];
    }
    for (uint64_t row = 0; bound >= keys.lcp_cap && row < count; row++) {
        if (lcps[row] >= keys.lcp_cap) {
            uint64_t before = sfx_position_before(rows, row);
            lcps[row] = sfx_sample_lce(self->sample, before, positions[row]);
        }
    }
}

SFX_HOT static void unpack_positions(const sfx_row_maker *self, const uint64_t *restrict records,
                                     const sfx_rows *rows) {
    const sfx_keys keys = self->keys;
    uint64_t *restrict positions = rows->positions;
    for (uint64_t row = 0, count = rows->count; row < count; row++) {
        positions[row] = sfx_record_position(&keys, records[row]);
    }
}

static void find_heads(const sfx_row_maker *self, sfx_rows *rows) {
    uint64_t wrong = sfx_find_heads(self->sample->text, rows);
    if (wrong != SFX_ROWS_RIGHT) {
        sfx_blame_row(self->job, &self->settings->facts, wrong);
    }
}

void sfx_make_rows(void *row_maker, uint64_t first_rank, const uint64_t *records, uint64_t count) {
    const sfx_row_maker *self = row_maker;
    const sfx_facts *facts = &self->settings->facts;
    bool bwt_only = self->settings->bwt_only;
    uint8_t *buffer = self->buffers + (uint64_t)omp_get_thread_num() * sfx_rows_size(facts);
    sfx_rows rows = sfx_rows_in(facts, buffer, first_rank >> facts->frame_shift,
                                facts->verified || bwt_only || self->induced != NULL);
    rows = bwt_only ? sfx_rows_for_bwt(rows) : rows;
    rows.count = count;
    rows.position_before = first_rank == 0 ? 0 : sfx_record_position(&self->keys, records[-1]);
    if (sfx_poll(self->job)) {
        (bwt_only ? unpack_positions : unpack)(self, records, &rows);
        find_heads(self, &rows);
    }
    sfx_slot_request request;
    if (self->induced != NULL) {
        sfx_begin_inducing(self->induced, &rows, &request);
    }
    self->sink.take(self->sink.context, &rows);
    if (self->induced != NULL) {
        sfx_finish_inducing(self->induced, &rows, &request);
    }
}
