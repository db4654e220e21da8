/* A frame holds SA, LCP, the lower levels of the RMQ and a slice of the prefix table for one run
 * of ranks. It needs no other frame, so threads encode frames independently.
 *
 *   positions | slots | group minima | block descriptors | LCP bits
 *
 * A block is 64 LCP values, stored as their excess over the least of them, in as many bits as the
 * largest excess needs. A group is 32 blocks. The slots cut the frame's range of heads evenly, and
 * say at which row each cut falls. */
#ifndef SFX_IO_FRAME_H
#define SFX_IO_FRAME_H

#include "io/format/layout.h"

enum {
    SFX_BLOCK_ROWS = 64,
    SFX_GROUP_BLOCKS = 32,
    SFX_GROUP_ROWS = SFX_BLOCK_ROWS * SFX_GROUP_BLOCKS,
    SFX_LCP_BITS = 40,
    /* A descriptor: the minimum, then the offset of the bits in words, then their width. */
    SFX_DESCRIPTOR_OFFSET_BITS = 18,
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
    uint64_t *lcps;
    uint64_t *heads;
    /* The row before the first; zeros at rank 0. */
    uint64_t position_before;
    uint64_t head_before;
} sfx_rows;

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
    uint64_t width;
    const uint8_t *bits;
} sfx_block;

SFX_INLINE uint64_t sfx_frame_position(const sfx_frame *frame, uint64_t row) {
    uint64_t bytes = frame->shape->entry_bytes;
    return sfx_load64(frame->bytes + row * bytes) & sfx_low_mask(8 * bytes);
}

/* The first row whose slot is `slot` or more, for slots up to and including 2^slot_bits. */
SFX_INLINE uint64_t sfx_frame_slot_row(const sfx_frame *frame, uint64_t slot) {
    return sfx_load64(frame->bytes + frame->shape->slots_at + 2 * slot) & UINT16_MAX;
}

SFX_INLINE uint64_t sfx_frame_group_minimum(const sfx_frame *frame, uint64_t group) {
    return sfx_load64(frame->bytes + frame->shape->groups_at + 8 * group);
}

SFX_INLINE sfx_block sfx_frame_block(const sfx_frame *frame, uint64_t block) {
    uint64_t descriptor = sfx_load64(frame->bytes + frame->shape->blocks_at + 8 * block);
    uint64_t width = descriptor & sfx_low_mask(SFX_DESCRIPTOR_WIDTH_BITS);
    descriptor >>= SFX_DESCRIPTOR_WIDTH_BITS;
    uint64_t at =
        frame->shape->bits_at + 8 * (descriptor & sfx_low_mask(SFX_DESCRIPTOR_OFFSET_BITS));
    bool inside = at + 8 * width + 8 <= frame->size;
    return (sfx_block){.minimum = descriptor >> SFX_DESCRIPTOR_OFFSET_BITS,
                       .width = inside ? width : 0,
                       .bits = frame->bytes + (inside ? at : 0)};
}

SFX_INLINE uint64_t sfx_block_lcp(const sfx_block *block, uint64_t row_in_block) {
    uint64_t bit = row_in_block * block->width;
    return block->minimum +
           ((sfx_load64(block->bits + bit / 8) >> (bit % 8)) & sfx_low_mask(block->width));
}

SFX_INLINE uint64_t sfx_frame_lcp(const sfx_frame *frame, uint64_t row) {
    sfx_block block = sfx_frame_block(frame, row / SFX_BLOCK_ROWS);
    return sfx_block_lcp(&block, row % SFX_BLOCK_ROWS);
}

/* Both decode rows [begin, end). */
void sfx_frame_positions(const sfx_frame *frame, uint64_t begin, uint64_t end, uint64_t *out);
void sfx_frame_lcps(const sfx_frame *frame, uint64_t begin, uint64_t end, uint64_t *out);

#endif
