#include "io/format/frame.h"

#include "io/base/machine.h"
#include "io/base/memory.h"
#include "io/format/container.h"

/* A slot for every 8 rows costs a quarter of a byte a suffix. */
enum { ROWS_PER_SLOT_BITS = 3 };

sfx_frame_shape sfx_frame_shape_of(const sfx_facts *facts) {
    uint64_t rows = sfx_frame_rows(facts);
    uint64_t blocks = sfx_ceil_div(rows, SFX_BLOCK_ROWS);
    sfx_frame_shape shape = {.entry_bytes = facts->entry_bytes};
    shape.slot_bits = sfx_max(facts->frame_shift, ROWS_PER_SLOT_BITS + 1) - ROWS_PER_SLOT_BITS;
    shape.slots_at = sfx_round_up(rows * shape.entry_bytes, 8);
    shape.groups_at = shape.slots_at + sfx_round_up((UINT64_C(2) << shape.slot_bits) + 2, 8);
    shape.blocks_at = shape.groups_at + 8 * sfx_ceil_div(rows, SFX_GROUP_ROWS);
    shape.bits_at = shape.blocks_at + 8 * blocks;
    /* Frames of the full size are aligned for direct I/O. */
    shape.alignment = facts->frame_shift == SFX_MAX_FRAME_SHIFT ? SFX_PAGE : SFX_SECTION_ALIGNMENT;
    shape.max_size = sfx_round_up(shape.bits_at + blocks * 8 * SFX_LCP_BITS + 8, shape.alignment);
    return shape;
}

SFX_INLINE void encode_positions(const sfx_frame_shape *shape, const sfx_rows *rows,
                                 uint8_t *restrict frame) {
    const uint64_t *restrict positions = rows->positions;
    uint64_t count = rows->count;
    if (shape->entry_bytes == 4) {
        for (uint64_t row = 0; row < count; row++) {
            uint32_t position = (uint32_t)positions[row];
            memcpy(frame + 4 * row, &position, 4);
        }
    } else {
        for (uint64_t row = 0; row < count; row++) {
            memcpy(frame + 5 * row, &positions[row], 5);
        }
    }
    uint64_t used = count * shape->entry_bytes;
    memset(frame + used, 0, shape->bits_at - used);
}

SFX_INLINE void encode_slots(const sfx_frame_shape *shape, const sfx_rows *rows, uint8_t *frame) {
    uint16_t *restrict slots = (uint16_t *)(frame + shape->slots_at);
    uint64_t count = UINT64_C(1) << shape->slot_bits;
    uint64_t base = rows->head_before;
    uint64_t shift = sfx_slot_shift(shape, base, rows->heads[rows->count - 1]);
    /* Each slot learns where it ends. The mask matters only to rows that are out of order. */
    for (uint64_t row = 0; row < rows->count; row++) {
        slots[(((rows->heads[row] - base) >> shift) & (count - 1)) + 1] = (uint16_t)(row + 1);
    }
    uint16_t end = 0;
    for (uint64_t slot = 1; slot <= count; slot++) {
        end = slots[slot] > end ? slots[slot] : end;
        slots[slot] = end;
    }
}

/* Writes `width` words, and may touch the word after them. */
SFX_INLINE void pack_block(const uint64_t *lcps, uint64_t minimum, uint64_t width, uint8_t *out) {
    if (width <= 8) {
        for (uint64_t row = 0; row < SFX_BLOCK_ROWS; row += 8, out += width) {
            uint64_t word = 0;
            for (uint64_t i = 0; i < 8; i++) {
                word |= (lcps[row + i] - minimum) << (i * width);
            }
            sfx_store64(out, word);
        }
        return;
    }
    uint64_t pending = 0;
    uint64_t pending_bits = 0;
    for (uint64_t row = 0; row < SFX_BLOCK_ROWS; row++) {
        pending |= (lcps[row] - minimum) << pending_bits;
        pending_bits += width;
        sfx_store64(out, pending);
        out += pending_bits / 8;
        pending >>= pending_bits & ~UINT64_C(7);
        pending_bits %= 8;
    }
}

/* Encodes `count` values at word `*words` of the bits, and returns their descriptor. */
SFX_INLINE uint64_t encode_block(const uint64_t *lcps, uint64_t count, uint8_t *bits,
                                 uint64_t *words, sfx_frame_entry *entry) {
    uint64_t minimum = UINT64_MAX;
    uint64_t maximum = 0;
    uint64_t sum = 0;
    for (uint64_t row = 0; row < count; row++) {
        minimum = sfx_min(minimum, lcps[row]);
        maximum = sfx_max(maximum, lcps[row]);
        sum += lcps[row];
    }
    uint64_t padded[SFX_BLOCK_ROWS];
    if (count < SFX_BLOCK_ROWS) {
        for (uint64_t row = 0; row < SFX_BLOCK_ROWS; row++) {
            padded[row] = row < count ? lcps[row] : minimum;
        }
        lcps = padded;
    }
    uint64_t width = sfx_min(sfx_bit_width(maximum - minimum), SFX_LCP_BITS);
    pack_block(lcps, minimum, width, bits + 8 * *words);
    uint64_t located = minimum << SFX_DESCRIPTOR_OFFSET_BITS | *words;
    *words += width;
    entry->min_lcp = sfx_min(entry->min_lcp, minimum);
    entry->max_lcp = sfx_max(entry->max_lcp, maximum);
    entry->lcp_sum += sum;
    return located << SFX_DESCRIPTOR_WIDTH_BITS | width;
}

/* Returns the words of LCP bits. */
SFX_INLINE uint64_t encode_lcps(const sfx_frame_shape *shape, const sfx_rows *rows, uint8_t *frame,
                                sfx_frame_entry *entry) {
    uint64_t *groups = (uint64_t *)(frame + shape->groups_at);
    uint64_t *descriptors = (uint64_t *)(frame + shape->blocks_at);
    uint64_t words = 0;
    for (uint64_t row = 0; row < rows->count; row += SFX_BLOCK_ROWS) {
        uint64_t descriptor =
            encode_block(rows->lcps + row, sfx_min(SFX_BLOCK_ROWS, rows->count - row),
                         frame + shape->bits_at, &words, entry);
        descriptors[row / SFX_BLOCK_ROWS] = descriptor;
        uint64_t minimum = descriptor >> (64 - SFX_LCP_BITS);
        uint64_t *group = &groups[row / SFX_GROUP_ROWS];
        *group = row % SFX_GROUP_ROWS == 0 ? minimum : sfx_min(*group, minimum);
    }
    return words;
}

SFX_HOT sfx_frame_entry sfx_frame_encode(const sfx_frame_shape *shape, const sfx_rows *rows,
                                         uint8_t *frame) {
    sfx_frame_entry entry = {.last_head = rows->heads[rows->count - 1], .min_lcp = UINT64_MAX};
    encode_positions(shape, rows, frame);
    encode_slots(shape, rows, frame);
    uint64_t used = shape->bits_at + 8 * encode_lcps(shape, rows, frame, &entry);
    entry.size = sfx_round_up(used + 8, shape->alignment);
    memset(frame + used, 0, entry.size - used);
    entry.checksum = XXH3_64bits(frame, entry.size);
    return entry;
}

void sfx_frame_positions(const sfx_frame *frame, uint64_t begin, uint64_t end, uint64_t *out) {
    for (uint64_t row = begin; row < end; row++) {
        *out++ = sfx_frame_position(frame, row);
    }
}

void sfx_frame_lcps(const sfx_frame *frame, uint64_t begin, uint64_t end, uint64_t *out) {
    for (uint64_t row = begin; row < end;) {
        sfx_block block = sfx_frame_block(frame, row / SFX_BLOCK_ROWS);
        for (uint64_t stop = sfx_min(end, sfx_round_up(row + 1, SFX_BLOCK_ROWS)); row < stop;
             row++) {
            *out++ = sfx_block_lcp(&block, row % SFX_BLOCK_ROWS);
        }
    }
}
