/* Finds runs by comparing a block of packed LCP values with the length, many rows at a time. */
#include "query/indexed/survey/runs.h"

#include "io/base/machine.h"

/* A bit for each row whose field, of up to 7 bits, is below `bound`, which is at most 128. Eight
 * rows are compared by one subtraction. */
SFX_INLINE uint64_t narrow_fields_below(const sfx_block *block, uint64_t bound) {
    const uint64_t each = 0x0101010101010101;
    uint64_t below = 0;
    for (uint64_t i = 0; i < SFX_BLOCK_ROWS / 8; i++) {
        uint64_t fields =
            sfx_spread_fields(sfx_load64(block->bits + i * block->width), block->width);
        uint64_t borrowed = ~((fields | each << 7) - bound * each) >> 7 & each;
        below |= (borrowed * 0x0102040810204080 >> 56) << 8 * i;
    }
    return below;
}

SFX_INLINE uint64_t fields_below(const sfx_block *block, uint64_t bound) {
    if (bound >> block->width != 0) {
        return UINT64_MAX;
    }
    if (block->width < 8) {
        return narrow_fields_below(block, bound);
    }
    uint64_t below = 0;
    for (uint64_t row = 0; row < SFX_BLOCK_ROWS; row++) {
        below |= (uint64_t)(sfx_packed_value(block->bits, row, block->width) < bound) << row;
    }
    return below;
}

/* A bit for each row whose LCP is below `bound`. */
SFX_INLINE uint64_t rows_below(const sfx_block *block, uint64_t bound) {
    if (block->minimum >= bound) {
        return 0;
    }
    uint64_t excess = bound - block->minimum;
    uint64_t high_bound = excess >> block->width;
    if (high_bound >> block->high_width != 0) {
        return UINT64_MAX;
    }
    uint64_t below = fields_below(block, excess);
    if (high_bound == 0) {
        return below & ~block->flagged;
    }
    for (uint64_t flagged = block->flagged, i = 0; flagged != 0; flagged &= flagged - 1, i++) {
        uint64_t row = sfx_trailing_zeros(flagged);
        uint64_t value = sfx_packed_value(block->high_bits, i, block->high_width) << block->width |
                         sfx_packed_value(block->bits, row, block->width);
        below ^= (uint64_t)(value >= excess) << row;
    }
    return below;
}

SFX_INLINE void load_block(sfx_runs *runs, uint64_t rank) {
    const sfx_index *index = runs->walker->index;
    uint64_t row = sfx_row_of(index, rank);
    sfx_block block = sfx_frame_block(sfx_walker_frame(runs->walker, rank), row / SFX_BLOCK_ROWS);
    uint64_t rows = sfx_min(SFX_BLOCK_ROWS, sfx_frame_rows(&index->facts));
    runs->block.begin = rank - row % SFX_BLOCK_ROWS;
    runs->block.end = sfx_min(runs->block.begin + rows, runs->left.end);
    runs->lesser = rows_below(&block, runs->length);
}

/* The first rank from `rank` on whose LCP is below the length if `lesser`, and otherwise is not.
 * The end, if there is none. */
SFX_INLINE uint64_t seek(sfx_runs *runs, uint64_t rank, bool lesser) {
    for (; rank < runs->left.end; rank = runs->block.end) {
        if (rank >= runs->block.end) {
            load_block(runs, rank);
        }
        if (lesser && runs->lesser == 0) {
            return sfx_min(sfx_walker_next_smaller(runs->walker, rank, runs->length),
                           runs->left.end);
        }
        uint64_t wanted = (lesser ? runs->lesser : ~runs->lesser) >> (rank - runs->block.begin);
        if (wanted != 0 && rank + sfx_trailing_zeros(wanted) < runs->block.end) {
            return rank + sfx_trailing_zeros(wanted);
        }
    }
    return runs->left.end;
}

SFX_HOT bool sfx_next_run(sfx_runs *runs, uint64_t min_size, sfx_range *run) {
    for (uint64_t second; (second = seek(runs, runs->left.begin + 1, false)) < runs->left.end;) {
        runs->left.begin = seek(runs, second + 1, true);
        if (runs->left.begin - second + 1 >= min_size) {
            *run = (sfx_range){second - 1, runs->left.begin};
            return true;
        }
    }
    runs->left.begin = runs->left.end;
    return false;
}
