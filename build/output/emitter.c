#include "build/output/emitter.h"

#include "build/verify/induction.h"
#include "io/base/memory.h"

#include <inttypes.h>
#include <omp.h>

/* A frame's positions, LCP values, heads, and a byte for each of its `befores`. */
static uint64_t words_per_thread(const sfx_plan *plan) {
    return 3 * sfx_frame_rows(&plan->facts) + sfx_ceil_div(sfx_frame_rows(&plan->facts), 8);
}

uint64_t sfx_emitter_memory(const sfx_plan *plan) {
    return 8 * (words_per_thread(plan) * plan->threads + sfx_frame_rows(&plan->facts));
}

static bool checks_neighbours(const sfx_plan *plan) {
    return plan->facts.verified && !sfx_checks_by_induction(&plan->facts);
}

bool sfx_emitter_open(sfx_emitter *emitter, sfx_job *job, const sfx_plan *plan,
                      const sfx_sample *sample, const sfx_keys *keys, uint64_t base) {
    *emitter = (sfx_emitter){.job = job,
                             .plan = plan,
                             .sample = sample,
                             .keys = *keys,
                             .held = sfx_alloc(job, sfx_emitter_memory(plan))};
    if (emitter->held == NULL) {
        return false;
    }
    emitter->columns = emitter->held + sfx_frame_rows(&plan->facts);
    return !checks_neighbours(plan) ||
           sfx_checker_open(&emitter->checker, job, sample->text, base,
                            plan->tuning.fingerprint_from, plan->threads);
}

void sfx_emitter_close(sfx_emitter *emitter) {
    sfx_checker_close(&emitter->checker);
    sfx_free(emitter->job, emitter->held);
    *emitter = (sfx_emitter){0};
}

SFX_HOT static void unpack(const sfx_emitter *self, const uint64_t *records, const sfx_rows *rows) {
    const sfx_keys keys = self->keys;
    uint64_t *restrict positions = rows->positions;
    uint64_t *restrict lcps = rows->lcps;
    uint64_t count = rows->count;
    uint64_t longest = 0;
    for (uint64_t row = 0; row < count; row++) {
        positions[row] = sfx_record_position(&keys, records[row]);
        lcps[row] = sfx_record_lcp(&keys, records[row]);
        longest = sfx_max(longest, lcps[row]);
    }
    for (uint64_t row = 0; longest >= keys.lcp_cap && row < count; row++) {
        if (lcps[row] >= keys.lcp_cap) {
            uint64_t before = row == 0 ? rows->position_before : positions[row - 1];
            lcps[row] = sfx_sample_lce(self->sample, before, positions[row]);
        }
    }
}

/* Checking finds the rows' heads, which are needed in any case. */
static void check(const sfx_emitter *self, sfx_rows *rows) {
    uint64_t wrong = checks_neighbours(self->plan) ? sfx_check_rows(&self->checker, rows)
                                                   : sfx_find_heads(self->sample->text, rows);
    if (wrong != SFX_ROWS_RIGHT) {
        sfx_record_failure(self->job, SFX_ERROR_INDEX, SFX_NEW_ARRAYS_WRONG " at rank %" PRIu64,
                           wrong);
    }
}

static void emit_frame(const sfx_emitter *self, uint64_t first_rank, const uint64_t *records,
                       uint64_t position_before) {
    uint64_t size = sfx_frame_rows(&self->plan->facts);
    uint64_t *columns =
        self->columns + (uint64_t)omp_get_thread_num() * words_per_thread(self->plan);
    sfx_rows rows = {.first_rank = first_rank,
                     .count = sfx_min(size, self->end_rank - first_rank),
                     .positions = columns,
                     .lcps = columns + size,
                     .heads = columns + 2 * size,
                     .befores = sfx_checks_by_induction(&self->plan->facts)
                                    ? (uint8_t *)(columns + 3 * size)
                                    : NULL,
                     .position_before = position_before};
    if (sfx_poll(self->job)) {
        unpack(self, records, &rows);
        check(self, &rows);
    }
    self->sink.take(self->sink.context, &rows);
}

/* Emits `count` records, which end at the end of a frame. */
static void emit_frames(sfx_emitter *self, const uint64_t *records, uint64_t count) {
    uint64_t size = sfx_frame_rows(&self->plan->facts);
    if (count == 0) {
        return;
    }
#pragma omp parallel for num_threads(self->plan->threads) schedule(monotonic : dynamic)
    for (uint64_t first = 0; first < count; first += size) {
        uint64_t before = first == 0 ? self->position_before
                                     : sfx_record_position(&self->keys, records[first - 1]);
        emit_frame(self, self->next_rank + first, records + first, before);
    }
    self->next_rank += count;
    self->position_before = sfx_record_position(&self->keys, records[count - 1]);
}

/* Adds to the held records, up to a frame, and returns how many it took. */
static uint64_t hold(sfx_emitter *self, const uint64_t *records, uint64_t count) {
    uint64_t size = sfx_min(sfx_frame_rows(&self->plan->facts), self->end_rank - self->next_rank);
    uint64_t taken = sfx_min(count, size - self->held_count);
    memcpy(self->held + self->held_count, records, taken * sizeof *records);
    self->held_count += taken;
    if (self->held_count == size) {
        emit_frames(self, self->held, size);
        self->held_count = 0;
    }
    return taken;
}

bool sfx_emit(void *emitter, uint64_t first_rank, const uint64_t *records, uint64_t count) {
    sfx_emitter *self = emitter;
    uint64_t at = sfx_min(count, sfx_max(self->next_rank, first_rank) - first_rank);
    uint64_t end = sfx_min(count, sfx_max(self->end_rank, first_rank) - first_rank);
    if (at > 0) {
        self->position_before = sfx_record_position(&self->keys, records[at - 1]);
    }
    if (self->held_count > 0) {
        at += hold(self, records + at, end - at);
    }
    uint64_t whole = (end - at) & ~(sfx_frame_rows(&self->plan->facts) - 1);
    emit_frames(self, records + at, whole);
    hold(self, records + at + whole, end - at - whole);
    return sfx_progress(self->job, "sort", self->next_rank, self->end_rank);
}
