/* Steps a frame's rows back by one symbol, which gives the records that they induce. A record's LCP
 * is one more than the least since the last row that follows the same code. A frame reserves its
 * slots in turn, and then fills them beside other frames. */
#include "build/sampled/buckets/induced_pages.h"

enum { FEW_CODES = 4, STRETCH_BITS = 9, STRETCH = 1 << STRETCH_BITS };

/* Whether any of some slots has a page. */
static bool has_page(const sfx_induced *self, uint64_t slot, uint64_t end) {
    bool found = false;
    for (; !found && slot < end; slot = (slot | sfx_low_mask(self->page_bits)) + 1) {
        found = self->pages[slot >> self->page_bits] != NULL;
    }
    return found;
}

/* A few codes are counted one by one, with vectors. */
SFX_HOT static void count_preceding(const sfx_rows *rows, uint64_t first_code,
                                    uint64_t *restrict counts) {
    const uint16_t *preceding = rows->preceding;
    uint64_t size = rows->count;
    if (rows->codes - first_code > FEW_CODES) {
        for (uint64_t row = 0; row < size; row++) {
            counts[preceding[row]]++;
        }
        return;
    }
    for (uint64_t code = first_code; code < rows->codes; code++) {
        uint16_t count = 0;
        for (uint64_t row = 0; row < size; row++) {
            count = (uint16_t)(count + (preceding[row] == (uint16_t)code));
        }
        counts[code] = count;
    }
}

/* A frame's work. */
typedef struct {
    uint64_t slots[SFX_INDUCED_CODES];
    /* The codes whose rows are kept, as a list and as flags. */
    uint64_t kept_count;
    uint16_t kept[SFX_INDUCED_CODES];
    bool is_kept[SFX_INDUCED_CODES + 1];
    /* The least LCP since a code's last row, up to the row of the stretch that is `since`. */
    uint32_t least[SFX_INDUCED_CODES];
    uint16_t since[SFX_INDUCED_CODES];
    /* Of a stretch: the least of 2^level values from each row on. */
    uint32_t ranges[STRETCH_BITS + 1][STRETCH];
} frame_work;

SFX_INLINE void find_ranges(frame_work *work, const uint64_t *lcps, uint64_t count) {
    for (uint64_t i = 0; i < count; i++) {
        work->ranges[0][i] = (uint32_t)lcps[i] | (lcps[i] >> 32 != 0 ? UINT32_MAX : 0);
    }
    for (uint64_t level = 1; UINT64_C(1) << level <= count; level++) {
        const uint32_t *halves = work->ranges[level - 1];
        uint64_t apart = UINT64_C(1) << (level - 1);
#pragma omp simd
        for (uint64_t i = 0; i <= count - 2 * apart; i++) {
            work->ranges[level][i] = sfx_min32(halves[i], halves[i + apart]);
        }
    }
}

/* The least LCP after a code's last row, and before row `end` of the stretch. */
SFX_INLINE uint32_t least_since(const frame_work *work, uint64_t code, uint64_t end) {
    uint64_t first = work->since[code];
    uint64_t level = 63 - sfx_leading_zeros(end - first);
    const uint32_t *ranges = work->ranges[level];
    return sfx_min32(work->least[code],
                     sfx_min32(ranges[first], ranges[end - (UINT64_C(1) << level)]));
}

SFX_HOT static void induce_stretch(const sfx_induced *restrict self, frame_work *restrict work,
                                   const sfx_rows *rows, uint64_t first) {
    uint64_t count = sfx_min(STRETCH, rows->count - first);
    const uint16_t *preceding = rows->preceding + first;
    const uint64_t *positions = rows->positions + first;
    uint16_t listed[STRETCH];
    uint64_t listed_count = 0;
    for (uint64_t i = 0; i < count; i++) {
        listed[listed_count] = (uint16_t)i;
        listed_count += work->is_kept[preceding[i]] ? 1 : 0;
    }
    if (rows->lcps == NULL) {
        for (uint64_t k = 0; k < listed_count; k++) {
            sfx_keep_record(self, work->slots[preceding[listed[k]]]++, positions[listed[k]] - 1, 0);
        }
        return;
    }
    find_ranges(work, rows->lcps + first, count);
    uint32_t most = self->lcp_cap - 1;
    for (uint64_t k = 0; k < listed_count; k++) {
        uint64_t row = listed[k];
        uint64_t code = preceding[row];
        uint32_t least = least_since(work, code, row + 1);
        sfx_keep_record(self, work->slots[code]++, positions[row] - 1, sfx_min32(least, most) + 1);
        work->least[code] = most;
        work->since[code] = (uint16_t)(row + 1);
    }
    for (uint64_t k = 0; k < work->kept_count; k++) {
        uint64_t code = work->kept[k];
        if (work->since[code] < count) {
            work->least[code] = least_since(work, code, count);
        }
        work->since[code] = 0;
    }
}

/* The LCP before a frame is not at hand, so each code's first record is left to be measured. */
static void saturate_firsts(const sfx_induced *self, const frame_work *work,
                            const uint64_t *counts) {
    uint64_t size = UINT64_C(1) << self->page_bits;
    for (uint64_t k = 0; k < work->kept_count; k++) {
        uint64_t slot = work->slots[work->kept[k]] - counts[work->kept[k]];
        const uint32_t *page = self->pages[slot >> self->page_bits];
        if (page != NULL) {
            sfx_keep_record(
                self, slot,
                sfx_record_position(&self->keys, sfx_kept_record(page, size, slot % size)),
                self->lcp_cap);
        }
    }
}

void sfx_begin_inducing(sfx_induced *self, const sfx_rows *rows, sfx_slot_request *request) {
    *request = (sfx_slot_request){.first_rank = rows->first_rank,
                                  .end_rank = rows->first_rank + rows->count};
    if (sfx_ok(self->job) && self->first_code < self->codes) {
        count_preceding(rows, self->first_code, request->counts);
    }
    sfx_request_slots(self, request);
}

void sfx_finish_inducing(sfx_induced *self, const sfx_rows *rows, const sfx_slot_request *request) {
    sfx_await_slots(self, request);
    if (!sfx_ok(self->job)) {
        return;
    }
    const uint64_t *counts = request->counts;
    frame_work work;
    memset(&work, 0, offsetof(frame_work, ranges));
    memcpy(work.slots, request->slots, sizeof work.slots);
    for (uint64_t code = self->first_code; code < self->codes; code++) {
        uint64_t end = work.slots[code] + counts[code];
        /* Only wrong rows can run past their block, and the check will tell of them. */
        if (end <= self->blocks[code].end_slot && has_page(self, work.slots[code], end)) {
            work.is_kept[code] = true;
            work.kept[work.kept_count++] = (uint16_t)code;
        }
    }
    for (uint64_t first = 0; work.kept_count > 0 && first < rows->count; first += STRETCH) {
        induce_stretch(self, &work, rows, first);
    }
    if (rows->lcps != NULL) {
        saturate_firsts(self, &work, counts);
    }
}
