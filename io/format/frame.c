/* Packs one run of the suffix and LCP arrays into a frame's bits, and unpacks them. */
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

/* What the encoder needs of a block's LCP values. An excess is one of them less the minimum. */
typedef struct {
    uint64_t minimum;
    uint64_t maximum;
    uint64_t sum;
    uint8_t low[SFX_BLOCK_ROWS];    /* the low byte of each excess */
    uint8_t capped[SFX_BLOCK_ROWS]; /* each excess, up to UINT8_MAX */
} block_survey;

static void survey_any(block_survey *block, const uint64_t *lcps, uint64_t count) {
    *block = (block_survey){.minimum = UINT64_MAX};
    for (uint64_t row = 0; row < count; row++) {
        block->minimum = sfx_min(block->minimum, lcps[row]);
        block->maximum = sfx_max(block->maximum, lcps[row]);
        block->sum += lcps[row];
    }
    for (uint64_t row = 0; row < count; row++) {
        block->low[row] = (uint8_t)(lcps[row] - block->minimum);
        block->capped[row] = (uint8_t)sfx_min(lcps[row] - block->minimum, UINT8_MAX);
    }
}

/* The same for a full block, in 32 bits, which suit vectors. False if those are too few. */
SFX_INLINE bool survey_quickly(block_survey *restrict block, const uint64_t *lcps) {
    uint32_t values[SFX_BLOCK_ROWS];
    uint64_t sum = 0;
    uint64_t all = 0;
    for (uint64_t row = 0; row < SFX_BLOCK_ROWS; row++) {
        values[row] = (uint32_t)lcps[row];
        all |= lcps[row];
        sum += lcps[row];
    }
    uint32_t minimum = UINT32_MAX;
    uint32_t maximum = 0;
    for (uint64_t row = 0; row < SFX_BLOCK_ROWS; row++) {
        minimum = values[row] < minimum ? values[row] : minimum;
        maximum = values[row] > maximum ? values[row] : maximum;
    }
    for (uint64_t row = 0; row < SFX_BLOCK_ROWS; row++) {
        uint32_t excess = values[row] - minimum;
        block->low[row] = (uint8_t)excess;
        block->capped[row] = (uint8_t)(excess < UINT8_MAX ? excess : UINT8_MAX);
    }
    block->minimum = minimum;
    block->maximum = maximum;
    block->sum = sum;
    return all <= UINT32_MAX;
}

/* Both packers write whole words, and may touch the word after them. This one takes a block's
 * values, and keeps the low `width` bits of each: at most 8. */
SFX_INLINE void pack_narrow(const uint8_t *bytes, uint64_t width, uint8_t *out) {
    uint64_t words[SFX_BLOCK_ROWS / 8];
    memcpy(words, bytes, sizeof words);
    for (uint64_t i = 0; i < SFX_COUNT_OF(words); i++) {
        uint64_t word = words[i] & sfx_low_mask(width) * UINT64_C(0x0101010101010101);
        word = (word & 0x00ff00ff00ff00ff) | (word & 0xff00ff00ff00ff00) >> (8 - width);
        word = (word & 0x0000ffff0000ffff) | (word & 0xffff0000ffff0000) >> (16 - 2 * width);
        words[i] = (word & 0x00000000ffffffff) | (word & 0xffffffff00000000) >> (32 - 4 * width);
    }
    for (uint64_t i = 0; i < SFX_COUNT_OF(words); i++) {
        sfx_store64(out + i * width, words[i]);
    }
}

/* Packs excess >> shift for the rows in `flagged`, and returns the words that takes. */
SFX_INLINE uint64_t pack_flagged(const uint64_t *lcps, uint64_t minimum, uint64_t flagged,
                                 uint64_t shift, uint64_t width, uint8_t *out) {
    uint64_t words = sfx_ceil_div(sfx_count_ones(flagged) * width, 64);
    uint64_t pending = 0;
    uint64_t pending_bits = 0;
    for (; flagged != 0; flagged &= flagged - 1) {
        pending |= (lcps[sfx_trailing_zeros(flagged)] - minimum) >> shift << pending_bits;
        pending_bits += width;
        sfx_store64(out, pending);
        out += pending_bits / 8;
        pending >>= pending_bits & ~UINT64_C(7);
        pending_bits %= 8;
    }
    sfx_store64(out, pending);
    return words;
}

/* The low bits that make the block smallest, or 0 to leave it whole. Verification encodes frames
 * again, so this choice is part of the format. */
SFX_INLINE uint64_t choose_split(const uint8_t *capped, uint64_t width) {
    uint64_t best = width << SFX_DESCRIPTOR_SPLIT_BITS;
    for (uint64_t split = 3; split <= 7; split += 2) {
        uint8_t large = 0;
        for (uint64_t row = 0; row < SFX_BLOCK_ROWS; row++) {
            large = (uint8_t)(large + (capped[row] >= (uint8_t)(1 << split)));
        }
        uint64_t words = split + 1 + sfx_ceil_div(large * (width - sfx_min(width, split)), 64);
        best = sfx_min(best, words << SFX_DESCRIPTOR_SPLIT_BITS | split);
    }
    return best & sfx_low_mask(SFX_DESCRIPTOR_SPLIT_BITS);
}

/* A bit for each of a block's values that needs more than `split` bits. */
SFX_INLINE uint64_t flag_large(const uint8_t *capped, uint64_t split) {
    uint8_t large[SFX_BLOCK_ROWS];
    for (uint64_t row = 0; row < SFX_BLOCK_ROWS; row++) {
        large[row] = capped[row] >= (uint8_t)(1 << split);
    }
    return sfx_gather_flags(large);
}

/* Returns the words written. */
SFX_INLINE uint64_t pack_block(const block_survey *block, const uint64_t *lcps, uint64_t width,
                               uint64_t split, uint8_t *out) {
    if (split == 0 && width > 8) {
        return pack_flagged(lcps, block->minimum, UINT64_MAX, 0, width, out);
    }
    pack_narrow(block->low, split == 0 ? width : split, out);
    if (split == 0) {
        return width;
    }
    uint64_t flagged = flag_large(block->capped, split);
    sfx_store64(out + 8 * split, flagged);
    return split + 1 +
           pack_flagged(lcps, block->minimum, flagged, split, width - split, out + 8 * split + 8);
}

/* Encodes `count` values at word `*words` of the bits, and returns their descriptor. */
SFX_INLINE uint64_t encode_block(const uint64_t *lcps, uint64_t count, uint8_t *bits,
                                 uint64_t *words, sfx_frame_entry *entry) {
    block_survey block;
    uint64_t padded[SFX_BLOCK_ROWS];
    if (count < SFX_BLOCK_ROWS || !survey_quickly(&block, lcps)) {
        survey_any(&block, lcps, count);
        for (uint64_t row = 0; row < SFX_BLOCK_ROWS; row++) {
            padded[row] = row < count ? lcps[row] : block.minimum;
        }
        lcps = padded;
    }
    entry->min_lcp = sfx_min(entry->min_lcp, block.minimum);
    entry->max_lcp = sfx_max(entry->max_lcp, block.maximum);
    entry->lcp_sum += block.sum;
    uint64_t width = sfx_min(sfx_bit_width(block.maximum - block.minimum), SFX_LCP_BITS);
    uint64_t split = choose_split(block.capped, width);
    uint64_t descriptor = block.minimum << SFX_DESCRIPTOR_OFFSET_BITS | *words;
    *words += pack_block(&block, lcps, width, split, bits + 8 * *words);
    return (descriptor << SFX_DESCRIPTOR_SPLIT_BITS | split) << SFX_DESCRIPTOR_WIDTH_BITS | width;
}

/* Returns the words of LCP bits. */
SFX_INLINE uint64_t encode_lcps(const sfx_frame_shape *shape, const sfx_rows *rows, uint8_t *frame,
                                sfx_frame_entry *entry) {
    uint64_t *groups = (uint64_t *)(frame + shape->groups_at);
    uint64_t *descriptors = (uint64_t *)(frame + shape->blocks_at);
    uint8_t *bits = frame + shape->bits_at;
    uint64_t words = 0;
    for (uint64_t row = 0; row < rows->count; row += SFX_BLOCK_ROWS) {
        uint64_t descriptor = encode_block(
            rows->lcps + row, sfx_min(rows->count - row, SFX_BLOCK_ROWS), bits, &words, entry);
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

SFX_HOT void sfx_frame_lcps(const sfx_frame *frame, uint64_t begin, uint64_t end, uint64_t *out) {
    for (uint64_t row = begin; row < end;) {
        sfx_block block = sfx_frame_block(frame, row / SFX_BLOCK_ROWS);
        uint64_t stop = sfx_min(end, sfx_round_up(row + 1, SFX_BLOCK_ROWS));
        if (stop - row == SFX_BLOCK_ROWS) {
            sfx_block_lcps(&block, out + (row - begin));
            row = stop;
        }
        for (; row < stop; row++) {
            out[row - begin] = sfx_block_lcp(&block, row % SFX_BLOCK_ROWS);
        }
    }
}
