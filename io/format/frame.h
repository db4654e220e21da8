/* A frame holds SA, LCP, the lower levels of the RMQ and a slice of the prefix table for one run
 * of ranks. It needs no other frame, so threads encode frames independently.
 *
 *   positions | slots | group minima | block descriptors | LCP bits
 *
 * A block is 64 LCP values, stored as their excess over the least of them, in as many bits as the
 * largest excess needs. Where a few values are far larger than the rest, the block is split: every
 * row keeps its low bits, and only the rows that a bitmap flags have high bits. A group is 32
 * blocks. The slots cut the frame's range of heads evenly, and say at which row each cut falls. */
#ifndef SFX_IO_FRAME_H
#define SFX_IO_FRAME_H

#include "io/format/layout.h"

enum {
    SFX_BLOCK_ROWS = 64,
    SFX_GROUP_BLOCKS = 32,
    SFX_GROUP_ROWS = SFX_BLOCK_ROWS * SFX_GROUP_BLOCKS,
    SFX_LCP_BITS = 40,
    /* A descriptor: the minimum, then the offset of the bits in words, the low bits of a split
       block (else 0), and the width. */
    SFX_DESCRIPTOR_OFFSET_BITS = 15,
    SFX_DESCRIPTOR_SPLIT_BITS = 3,
    SFX_DESCRIPTOR_WIDTH_BITS = 6,
};

/* Where the parts lie in each frame of an index. */
typedef struct {
    uint64_t entry_bytes;
    uint64_t slot_bits;
    uint64_t slots_at;
    uint64_t groups_at;
    uint64_t blocks_at;
    uint64_t bits_at;
    uint64_t alignment;
    uint64_t max_size;
} sfx_frame_shape;

sfx_frame_shape sfx_frame_shape_of(const sfx_facts *facts);

/* Consecutive rows of the arrays. A head is the start of a suffix, as sfx_text_head gives it. */
typedef struct {
    uint64_t first_rank;
    uint64_t count;
    uint64_t *positions;
    uint64_t *lcps; /* this and the next are NULL where only the BWT is wanted */
    uint64_t *heads;
    /* The code before each suffix, or `codes` at a segment's start. NULL if nothing needs it. */
    uint16_t *preceding;
    uint64_t codes; /* that a symbol's bits can hold */
    /* The row before the first; zeros at rank 0. */
    uint64_t position_before;
    uint64_t head_before;
} sfx_rows;

SFX_INLINE uint64_t sfx_position_before(const sfx_rows *rows, uint64_t row) {
    return row == 0 ? rows->position_before : rows->positions[row - 1];
}

SFX_INLINE uint64_t sfx_head_before(const sfx_rows *rows, uint64_t row) {
    return row == 0 ? rows->head_before : rows->heads[row - 1];
}

/* Fills `frame`, which has room for `shape->max_size` bytes, and describes it. The entry's offset
 * is left for the caller. */
sfx_frame_entry sfx_frame_encode(const sfx_frame_shape *shape, const sfx_rows *rows,
                                 uint8_t *frame);

/* The slot of a head is (head - head_before) >> this. */
SFX_INLINE uint64_t sfx_slot_shift(const sfx_frame_shape *shape, uint64_t head_before,
                                   uint64_t last_head) {
    uint64_t width = sfx_bit_width(last_head - head_before);
    return width - sfx_min(width, shape->slot_bits);
}

/* A frame to read. Whatever its bytes hold, nothing past `size` is touched. */
typedef struct {
    const sfx_frame_shape *shape;
    const uint8_t *bytes;
    uint64_t size; /* at least shape->bits_at + 8 */
} sfx_frame;

typedef struct {
    uint64_t minimum;
    uint64_t width; /* of every row's bits */
    const uint8_t *bits;
    uint64_t flagged; /* the rows with high bits */
    uint64_t high_width;
    const uint8_t *high_bits;
} sfx_block;

SFX_INLINE uint64_t sfx_frame_position(const sfx_frame *frame, uint64_t row) {
    uint64_t bytes = frame->shape->entry_bytes;
    return sfx_load64(frame->bytes + row * bytes) & sfx_low_mask(8 * bytes);
}

/* Two bytes: the first row whose slot is `slot` or more, for slots up to and including 2^slot_bits.
 */
SFX_INLINE const uint8_t *sfx_frame_slot(const sfx_frame *frame, uint64_t slot) {
    return frame->bytes + frame->shape->slots_at + 2 * slot;
}

SFX_INLINE uint64_t sfx_frame_group_minimum(const sfx_frame *frame, uint64_t group) {
    return sfx_load64(frame->bytes + frame->shape->groups_at + 8 * group);
}

/* A block that would reach past the frame reads as its minimum throughout. */
SFX_INLINE sfx_block sfx_frame_block(const sfx_frame *frame, uint64_t number) {
    uint64_t descriptor = sfx_load64(frame->bytes + frame->shape->blocks_at + 8 * number);
    uint64_t width = descriptor & sfx_low_mask(SFX_DESCRIPTOR_WIDTH_BITS);
    descriptor >>= SFX_DESCRIPTOR_WIDTH_BITS;
    uint64_t split = descriptor & sfx_low_mask(SFX_DESCRIPTOR_SPLIT_BITS);
    descriptor >>= SFX_DESCRIPTOR_SPLIT_BITS;
    uint64_t at =
        frame->shape->bits_at + 8 * (descriptor & sfx_low_mask(SFX_DESCRIPTOR_OFFSET_BITS));
    sfx_block block = {.minimum = descriptor >> SFX_DESCRIPTOR_OFFSET_BITS, .bits = frame->bytes};
    uint64_t low_width = split == 0 ? width : split;
    uint64_t end = at + 8 * low_width + 8;
    if (end > frame->size || split > width) {
        return block;
    }
    block.width = low_width;
    block.bits += at;
    if (split != 0) {
        uint64_t flagged = sfx_load64(frame->bytes + end - 8);
        block.high_width = width - split;
        block.high_bits = frame->bytes + end;
        block.flagged =
            end + sfx_count_ones(flagged) * block.high_width / 8 + 8 <= frame->size ? flagged : 0;
    }
    return block;
}

SFX_INLINE uint64_t sfx_packed_value(const uint8_t *bits, uint64_t index, uint64_t width) {
    return (sfx_load64(bits + index * width / 8) >> (index * width % 8)) & sfx_low_mask(width);
}

SFX_INLINE uint64_t sfx_block_lcp(const sfx_block *block, uint64_t row_in_block) {
    uint64_t excess = sfx_packed_value(block->bits, row_in_block, block->width);
    if ((block->flagged >> row_in_block & 1) != 0) {
        uint64_t index = sfx_count_ones(block->flagged & sfx_low_mask(row_in_block));
        excess |= sfx_packed_value(block->high_bits, index, block->high_width) << block->width;
    }
    return block->minimum + excess;
}

/* Spreads eight packed fields of up to 8 bits into a byte each. */
SFX_INLINE uint64_t sfx_spread_fields(uint64_t word, uint64_t width) {
    uint64_t fours = sfx_low_mask(4 * width);
    uint64_t twos = sfx_low_mask(2 * width) * UINT64_C(0x0000000100000001);
    uint64_t ones = sfx_low_mask(width) * UINT64_C(0x0001000100010001);
    word = (word & fours) | (word >> 4 * width & fours) << 32;
    word = (word & twos) | (word >> 2 * width & twos) << 16;
    return (word & ones) | (word >> width & ones) << 8;
}

/* As sfx_block_lcp, for all the block's rows. */
SFX_INLINE void sfx_block_lcps(const sfx_block *block, uint64_t *restrict out) {
    if (block->width > 8) {
        for (uint64_t row = 0; row < SFX_BLOCK_ROWS; row++) {
            out[row] = sfx_block_lcp(block, row);
        }
        return;
    }
    uint8_t low[SFX_BLOCK_ROWS];
    for (uint64_t i = 0; i < SFX_BLOCK_ROWS / 8; i++) {
        sfx_store64(low + 8 * i,
                    sfx_spread_fields(sfx_load64(block->bits + i * block->width), block->width));
    }
    for (uint64_t row = 0; row < SFX_BLOCK_ROWS; row++) {
        out[row] = block->minimum + low[row];
    }
    for (uint64_t rows = block->flagged, i = 0; rows != 0; rows &= rows - 1, i++) {
        out[sfx_trailing_zeros(rows)] += sfx_packed_value(block->high_bits, i, block->high_width)
                                         << block->width;
    }
}

SFX_INLINE uint64_t sfx_frame_lcp(const sfx_frame *frame, uint64_t row) {
    sfx_block block = sfx_frame_block(frame, row / SFX_BLOCK_ROWS);
    return sfx_block_lcp(&block, row % SFX_BLOCK_ROWS);
}

/* Both decode rows [begin, end). */
void sfx_frame_positions(const sfx_frame *frame, uint64_t begin, uint64_t end, uint64_t *out);
void sfx_frame_lcps(const sfx_frame *frame, uint64_t begin, uint64_t end, uint64_t *out);

#endif
