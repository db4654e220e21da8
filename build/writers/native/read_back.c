/* Each function here returns a row of the frame, or the number of rows if all is right. The loops
 * only gather whether anything differs, so that they vectorise. */
#include "build/writers/native/read_back.h"

#include "io/base/machine.h"

SFX_INLINE uint64_t check_positions(const sfx_frame *frame, const sfx_rows *rows) {
    if (frame->shape->entry_bytes == sizeof(uint32_t)) {
        const uint32_t *stored = (const uint32_t *)frame->bytes;
        uint64_t difference = 0;
        for (uint64_t row = 0; row < rows->count; row++) {
            difference |= stored[row] ^ rows->positions[row];
        }
        if (difference == 0) {
            return rows->count;
        }
    }
    uint64_t row = 0;
    while (row < rows->count && sfx_frame_position(frame, row) == rows->positions[row]) {
        row++;
    }
    return row;
}

/* What the blocks so far add up to. */
typedef struct {
    uint64_t group_minimum;
    uint64_t minimum;
    uint64_t maximum;
    uint64_t sum;
} totals;

/* Rows count from the block's first here. No value decodes to less than the block's minimum, so
 * that is right if some row has it. */
SFX_INLINE uint64_t check_block(const sfx_block *block, const uint64_t *lcps, uint64_t count,
                                totals *so_far) {
    uint64_t stored[SFX_BLOCK_ROWS];
    sfx_block_lcps(block, stored);
    uint64_t difference = 0;
    uint64_t at_minimum = 0; /* in the highest bit */
    uint64_t sum = 0;
    for (uint64_t row = 0; row < count; row++) {
        difference |= stored[row] ^ lcps[row];
        at_minimum |= lcps[row] - (block->minimum + 1);
        sum += lcps[row];
    }
    so_far->sum += sum;
    /* Few blocks are wide enough to hold a new maximum. */
    if (block->minimum + sfx_low_mask(block->width + block->high_width) > so_far->maximum) {
        for (uint64_t row = 0; row < count; row++) {
            so_far->maximum = sfx_max(so_far->maximum, lcps[row]);
        }
    }
    uint64_t row = 0;
    while (difference != 0 && stored[row] == lcps[row]) {
        row++;
    }
    return difference == 0 && at_minimum >> 63 != 0 ? count : row;
}

SFX_INLINE uint64_t check_lcps(const sfx_frame *frame, const sfx_frame_entry *entry,
                               const sfx_rows *rows) {
    totals so_far = {.group_minimum = UINT64_MAX, .minimum = UINT64_MAX};
    for (uint64_t first = 0, end; first < rows->count; first = end) {
        sfx_block block = sfx_frame_block(frame, first / SFX_BLOCK_ROWS);
        end = sfx_min(first + SFX_BLOCK_ROWS, rows->count);
        uint64_t row = end - first == SFX_BLOCK_ROWS
                           ? check_block(&block, rows->lcps + first, SFX_BLOCK_ROWS, &so_far)
                           : check_block(&block, rows->lcps + first, end - first, &so_far);
        if (first + row < end) {
            return first + row;
        }
        so_far.group_minimum = sfx_min(so_far.group_minimum, block.minimum);
        so_far.minimum = sfx_min(so_far.minimum, block.minimum);
        if (end % SFX_GROUP_ROWS == 0 || end == rows->count) {
            if (sfx_frame_group_minimum(frame, first / SFX_GROUP_ROWS) != so_far.group_minimum) {
                return first / SFX_GROUP_ROWS * SFX_GROUP_ROWS;
            }
            so_far.group_minimum = UINT64_MAX;
        }
    }
    bool right = entry->min_lcp == so_far.minimum && entry->max_lcp == so_far.maximum &&
                 entry->lcp_sum == so_far.sum;
    return right ? rows->count : 0;
}

/* Heads never decrease along right rows, so an entry is right if the rows on its two sides are. */
SFX_INLINE uint64_t check_slots(const sfx_frame *frame, const sfx_frame_entry *entry,
                                const sfx_rows *rows) {
    uint64_t last = rows->count - 1;
    uint64_t base = rows->head_before;
    uint64_t shift = sfx_slot_shift(frame->shape, base, rows->heads[last]);
    for (uint64_t slot = 0; slot <= UINT64_C(1) << frame->shape->slot_bits; slot++) {
        uint16_t cut;
        memcpy(&cut, sfx_frame_slot(frame, slot), sizeof cut);
        uint64_t below = (rows->heads[sfx_min(cut - UINT64_C(1), last)] - base) >> shift;
        uint64_t above = (rows->heads[sfx_min(cut, last)] - base) >> shift;
        if (((cut > 0) & (below >= slot)) | ((cut <= last) & (above < slot)) | (cut > last + 1)) {
            return sfx_min(cut, last);
        }
    }
    return entry->last_head == rows->heads[last] ? rows->count : last;
}

SFX_HOT uint64_t sfx_read_back(const sfx_frame *frame, const sfx_frame_entry *entry,
                               const sfx_rows *rows) {
    const sfx_rows own = *rows;
    uint64_t row = check_positions(frame, &own);
    row = sfx_min(row, check_lcps(frame, entry, &own));
    row = sfx_min(row, check_slots(frame, entry, &own));
    return row == own.count ? SFX_ROWS_RIGHT : own.first_rank + row;
}
