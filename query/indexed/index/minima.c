/* Range minima and nearest smaller values of the LCP array. Minima are stored for blocks of rows,
 * for groups of blocks, and in a sparse table over frames. Any range is two partial frames and two
 * overlapping entries of that table, and a frame holds at most 16 groups, so a minimum costs a
 * bounded number of steps. The nearest smaller value is found by galloping over the table, in steps
 * logarithmic in its distance. */
#include "query/indexed/index/minima.h"

/* A minimum, and a rank from which a scan meets it without leaving the frame. */
typedef struct {
    uint64_t value;
    uint64_t from;
} minimum;

static uint64_t minimum_in_block(const sfx_frame *frame, uint64_t begin, uint64_t end,
                                 uint64_t least) {
    sfx_block block = sfx_frame_block(frame, begin / SFX_BLOCK_ROWS);
    if (end - begin == SFX_BLOCK_ROWS) {
        return sfx_min(least, block.minimum);
    }
    for (uint64_t row = begin; row < end && least > block.minimum; row++) {
        least = sfx_min(least, sfx_block_lcp(&block, row % SFX_BLOCK_ROWS));
    }
    return least;
}

static uint64_t minimum_in_frame(const sfx_frame *frame, uint64_t begin, uint64_t end) {
    uint64_t least = UINT64_MAX;
    for (uint64_t row = begin, stop; row < end; row = stop) {
        if (row % SFX_GROUP_ROWS == 0 && end - row >= SFX_GROUP_ROWS) {
            stop = row + SFX_GROUP_ROWS;
            least = sfx_min(least, sfx_frame_group_minimum(frame, row / SFX_GROUP_ROWS));
        } else {
            stop = sfx_min(end, sfx_round_up(row + 1, SFX_BLOCK_ROWS));
            least = minimum_in_block(frame, row, stop, least);
        }
    }
    return least;
}

/* The first of the rows [row, end) with a value below `bound`, or `end`. */
static uint64_t first_row_below(const sfx_frame *frame, uint64_t row, uint64_t end,
                                uint64_t bound) {
    while (row < end) {
        if (row % SFX_GROUP_ROWS == 0 &&
            sfx_frame_group_minimum(frame, row / SFX_GROUP_ROWS) >= bound) {
            row += SFX_GROUP_ROWS;
            continue;
        }
        sfx_block block = sfx_frame_block(frame, row / SFX_BLOCK_ROWS);
        uint64_t stop = sfx_min(end, sfx_round_up(row + 1, SFX_BLOCK_ROWS));
        for (; block.minimum < bound && row < stop; row++) {
            if (sfx_block_lcp(&block, row % SFX_BLOCK_ROWS) < bound) {
                return row;
            }
        }
        row = stop;
    }
    return end;
}

/* One past the last of the rows [0, end) with a value below `bound`, or 0. */
static uint64_t end_of_rows_below(const sfx_frame *frame, uint64_t end, uint64_t bound) {
    while (end > 0) {
        if (end % SFX_GROUP_ROWS == 0 &&
            sfx_frame_group_minimum(frame, end / SFX_GROUP_ROWS - 1) >= bound) {
            end -= SFX_GROUP_ROWS;
            continue;
        }
        sfx_block block = sfx_frame_block(frame, (end - 1) / SFX_BLOCK_ROWS);
        uint64_t stop = (end - 1) / SFX_BLOCK_ROWS * SFX_BLOCK_ROWS;
        for (; block.minimum < bound && end > stop; end--) {
            if (sfx_block_lcp(&block, (end - 1) % SFX_BLOCK_ROWS) < bound) {
                return end;
            }
        }
        end = stop;
    }
    return 0;
}

/* A tie goes to `left`. */
static minimum lesser(minimum left, minimum right) {
    return right.value < left.value ? right : left;
}

static minimum table_entry(const sfx_index *index, uint64_t level, uint64_t frame) {
    uint64_t entry = index->minima[level * index->frames + frame];
    uint64_t distance = entry & sfx_low_mask(sfx_min(level, SFX_MINIMUM_DISTANCE_BITS));
    return (minimum){entry >> SFX_MINIMUM_DISTANCE_BITS, sfx_first_rank(index, frame + distance)};
}

/* Over the whole frames [begin, end). */
static minimum minimum_of_frames(const sfx_index *index, uint64_t begin, uint64_t end) {
    uint64_t level = sfx_min(63 - sfx_leading_zeros(end - begin), SFX_MINIMUM_DISTANCE_BITS);
    return lesser(table_entry(index, level, begin),
                  table_entry(index, level, end - (UINT64_C(1) << level)));
}

/* Over the ranks [begin, end) of one frame. */
static minimum minimum_of_ranks(const sfx_index *index, uint64_t begin, uint64_t end) {
    sfx_frame frame = sfx_index_frame(index, sfx_frame_of(index, begin));
    uint64_t row = sfx_row_of(index, begin);
    return (minimum){minimum_in_frame(&frame, row, row + end - begin), begin};
}

/* The first rank from `rank` on, within its frame, with a value below `bound`. */
static bool find_next_in_frame(const sfx_index *index, uint64_t rank, uint64_t bound,
                               uint64_t *found) {
    uint64_t number = sfx_frame_of(index, rank);
    sfx_frame frame = sfx_index_frame(index, number);
    uint64_t rows = sfx_rows_in_frame(&index->facts, number);
    uint64_t row = first_row_below(&frame, sfx_row_of(index, rank), rows, bound);
    *found = sfx_first_rank(index, number) + row;
    return row < rows;
}

/* The same backwards. */
static bool find_previous_in_frame(const sfx_index *index, uint64_t rank, uint64_t bound,
                                   uint64_t *found) {
    uint64_t number = sfx_frame_of(index, rank);
    sfx_frame frame = sfx_index_frame(index, number);
    uint64_t end = end_of_rows_below(&frame, sfx_row_of(index, rank) + 1, bound);
    *found = sfx_first_rank(index, number) + sfx_max(end, 1) - 1;
    return end > 0;
}

uint64_t sfx_lcp_minimum(const sfx_index *index, uint64_t begin, uint64_t end, uint64_t *rank) {
    uint64_t first = sfx_frame_of(index, begin);
    uint64_t last = sfx_frame_of(index, end - 1);
    minimum least = minimum_of_ranks(index, begin, sfx_min(end, sfx_first_rank(index, first + 1)));
    if (first + 1 < last) {
        least = lesser(least, minimum_of_frames(index, first + 1, last));
    }
    if (first < last) {
        least = lesser(least, minimum_of_ranks(index, sfx_first_rank(index, last), end));
    }
    if (rank != NULL) {
        find_next_in_frame(index, least.from, least.value + 1, rank);
        *rank = sfx_min(*rank, end - 1);
    }
    return least.value;
}

/* How many frames hold nothing below `bound`, going forwards or backwards from the start of frame
 * `boundary`. The step doubles until it meets such a value, and halves from then on. */
static uint64_t frames_to_skip(const sfx_index *index, uint64_t boundary, bool forwards,
                               uint64_t bound) {
    uint64_t most = forwards ? index->frames - boundary : boundary;
    uint64_t skipped = 0;
    bool growing = true;
    for (uint64_t step = 1; step > 0 && skipped < most; step = growing ? 2 * step : step / 2) {
        uint64_t count = sfx_min(step, most - skipped);
        uint64_t begin = forwards ? boundary + skipped : boundary - skipped - count;
        if (minimum_of_frames(index, begin, begin + count).value >= bound) {
            skipped += count;
        } else {
            growing = false;
        }
    }
    return skipped;
}

uint64_t sfx_next_smaller(const sfx_index *index, uint64_t rank, uint64_t bound) {
    uint64_t found = index->facts.suffixes;
    if (rank >= index->facts.suffixes || find_next_in_frame(index, rank, bound, &found)) {
        return found;
    }
    uint64_t frame = sfx_frame_of(index, rank) + 1;
    frame += frames_to_skip(index, frame, true, bound);
    if (frame == index->frames) {
        return index->facts.suffixes;
    }
    find_next_in_frame(index, sfx_first_rank(index, frame), bound, &found);
    return found;
}

uint64_t sfx_previous_smaller(const sfx_index *index, uint64_t rank, uint64_t bound) {
    uint64_t found;
    if (find_previous_in_frame(index, rank, bound, &found)) {
        return found;
    }
    uint64_t boundary = sfx_frame_of(index, rank);
    boundary -= frames_to_skip(index, boundary, false, bound);
    if (boundary == 0) {
        return 0;
    }
    find_previous_in_frame(index, sfx_first_rank(index, boundary) - 1, bound, &found);
    return found;
}
