/* A frame decodes to the rows that it was encoded from. */
#include "build/writers/native/read_back.h"
#include "io/format/frame.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <inttypes.h>
#include <stdlib.h>
#include <xxhash.h>

typedef struct {
    uint64_t frame_shift;
    uint64_t entry_bytes;
    uint64_t count;
    uint64_t width; /* of the LCP values' excess in the first block; others have at most this */
} trial;

static void fill_block(uint64_t *lcps, uint64_t count, uint64_t width, rng *random) {
    uint64_t spread = sfx_low_mask(width);
    uint64_t minimum = rng_skewed(random, 0, sfx_low_mask(SFX_LCP_BITS) - spread);
    for (uint64_t row = 0; row < count; row++) {
        lcps[row] = minimum + rng_between(random, 0, spread);
    }
    uint64_t row = rng_below(random, count);
    lcps[row] = minimum + spread;
    lcps[(row + 1) % count] = minimum;
}

static sfx_rows random_rows(const trial *plan, rng *random) {
    sfx_rows rows = {.count = plan->count,
                     .positions = test_alloc(plan->count, sizeof(uint64_t)),
                     .lcps = test_alloc(plan->count, sizeof(uint64_t)),
                     .heads = test_alloc(plan->count, sizeof(uint64_t)),
                     .head_before = rng_next(random) / 2};
    uint64_t head = rows.head_before;
    uint64_t longest_step = rng_skewed(random, 0, INT64_MAX / plan->count);
    for (uint64_t row = 0; row < plan->count; row++) {
        rows.positions[row] = rng_next(random) & sfx_low_mask(8 * plan->entry_bytes);
        rows.heads[row] = head += rng_skewed(random, 0, longest_step);
    }
    bool even = rng_one_in(random, 2);
    for (uint64_t row = 0; row < plan->count; row += SFX_BLOCK_ROWS) {
        fill_block(rows.lcps + row, sfx_min(SFX_BLOCK_ROWS, plan->count - row),
                   even || row == 0 ? plan->width : rng_between(random, 0, plan->width), random);
    }
    return rows;
}

static void check_rows(const sfx_frame *frame, const sfx_rows *rows, rng *random) {
    for (uint64_t row = 0; row < rows->count; row++) {
        REQUIRE(sfx_frame_position(frame, row) == rows->positions[row]);
        REQUIRE(sfx_frame_lcp(frame, row) == rows->lcps[row]);
    }
    uint64_t begin = rng_skewed(random, 0, rows->count);
    uint64_t end = rows->count - rng_skewed(random, 0, rows->count - begin);
    uint64_t *out = test_alloc(end - begin, sizeof *out);
    sfx_frame_positions(frame, begin, end, out);
    CHECK_ARRAY(out, rows->positions + begin, end - begin);
    sfx_frame_lcps(frame, begin, end, out);
    CHECK_ARRAY(out, rows->lcps + begin, end - begin);
    free(out);
}

static uint64_t least_lcp(const sfx_rows *rows, uint64_t first, uint64_t most) {
    uint64_t least = UINT64_MAX;
    for (uint64_t row = first; row < sfx_min(first + most, rows->count); row++) {
        least = sfx_min(least, rows->lcps[row]);
    }
    return least;
}

static void check_minima(const sfx_frame *frame, const sfx_rows *rows) {
    for (uint64_t row = 0; row < rows->count; row += SFX_BLOCK_ROWS) {
        CHECK_EQUAL(sfx_frame_block(frame, row / SFX_BLOCK_ROWS).minimum,
                    least_lcp(rows, row, SFX_BLOCK_ROWS));
    }
    for (uint64_t row = 0; row < rows->count; row += SFX_GROUP_ROWS) {
        CHECK_EQUAL(sfx_frame_group_minimum(frame, row / SFX_GROUP_ROWS),
                    least_lcp(rows, row, SFX_GROUP_ROWS));
    }
}

static void check_slots(const sfx_frame *frame, const sfx_rows *rows) {
    uint64_t shift = sfx_slot_shift(frame->shape, rows->head_before, rows->heads[rows->count - 1]);
    uint64_t row = 0;
    for (uint64_t slot = 0; slot <= UINT64_C(1) << frame->shape->slot_bits; slot++) {
        while (row < rows->count && (rows->heads[row] - rows->head_before) >> shift < slot) {
            row++;
        }
        REQUIRE((uint16_t)sfx_load64(sfx_frame_slot(frame, slot)) == row);
    }
    CHECK_EQUAL(row, rows->count);
}

static void check_entry(const sfx_frame_entry *entry, const sfx_frame *frame,
                        const sfx_rows *rows) {
    uint64_t maximum = 0;
    uint64_t sum = 0;
    for (uint64_t row = 0; row < rows->count; row++) {
        maximum = sfx_max(maximum, rows->lcps[row]);
        sum += rows->lcps[row];
    }
    CHECK_EQUAL(entry->min_lcp, least_lcp(rows, 0, rows->count));
    CHECK_EQUAL(entry->max_lcp, maximum);
    CHECK_EQUAL(entry->lcp_sum, sum);
    CHECK_EQUAL(entry->last_head, rows->heads[rows->count - 1]);
    CHECK_EQUAL(entry->checksum, XXH3_64bits(frame->bytes, entry->size));
    CHECK(entry->size <= frame->shape->max_size && entry->size % frame->shape->alignment == 0);
}

/* A flipped bit that a build's read-back passes must be one that no reader looks at. */
static void check_read_back(const sfx_frame *frame, const sfx_frame_entry *entry,
                            const sfx_rows *rows, rng *random) {
    const sfx_frame_shape *shape = frame->shape;
    const uint64_t parts[] = {
        0, shape->slots_at, shape->groups_at, shape->blocks_at, shape->bits_at, entry->size};
    uint8_t *bytes = (uint8_t *)frame->bytes;
    CHECK_EQUAL(sfx_read_back(frame, entry, rows), SFX_ROWS_RIGHT);
    for (size_t part = 0; part + 1 < SFX_COUNT_OF(parts); part++) {
        uint64_t bit = rng_skewed(random, 8 * parts[part], 8 * parts[part + 1] - 1);
        bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
        if (sfx_read_back(frame, entry, rows) == SFX_ROWS_RIGHT) {
            check_rows(frame, rows, random);
            check_minima(frame, rows);
            check_slots(frame, rows);
        }
        bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
    }
    sfx_frame_entry wrong = *entry;
    uint64_t *values[] = {&wrong.last_head, &wrong.min_lcp, &wrong.max_lcp, &wrong.lcp_sum};
    *values[rng_below(random, SFX_COUNT_OF(values))] ^= UINT64_C(1) << rng_below(random, 64);
    CHECK(sfx_read_back(frame, &wrong, rows) != SFX_ROWS_RIGHT);
}

static void check_round_trip(const trial *plan, rng *random) {
    test_context("shift %" PRIu64 ", %" PRIu64 " rows of %" PRIu64 " bytes, width %" PRIu64,
                 plan->frame_shift, plan->count, plan->entry_bytes, plan->width);
    sfx_frame_shape shape = sfx_frame_shape_of(
        &(sfx_facts){.frame_shift = plan->frame_shift, .entry_bytes = plan->entry_bytes});
    sfx_rows rows = random_rows(plan, random);
    uint8_t *bytes = test_alloc(shape.max_size, 1);
    sfx_frame_entry entry = sfx_frame_encode(&shape, &rows, bytes);
    sfx_frame frame = {&shape, bytes, entry.size};
    check_rows(&frame, &rows, random);
    check_minima(&frame, &rows);
    check_slots(&frame, &rows);
    check_entry(&entry, &frame, &rows);
    check_read_back(&frame, &entry, &rows, random);
    sfx_block first = sfx_frame_block(&frame, 0);
    CHECK_EQUAL(first.width + first.high_width, plan->count > 1 ? plan->width : 0);

    /* Buffers are reused, so nothing of their old content may show. */
    memset(bytes, 0xa5, shape.max_size);
    CHECK_EQUAL(sfx_frame_encode(&shape, &rows, bytes).checksum, entry.checksum);
    free(bytes);
    free(rows.positions);
    free(rows.lcps);
    free(rows.heads);
}

static void round_trips_at_every_width(void) {
    static const uint64_t shifts[] = {0, 1, 3, 6, 7, 12, SFX_MAX_FRAME_SHIFT};
    rng random = {1};
    for (uint64_t width = 0; width <= SFX_LCP_BITS; width++) {
        for (uint64_t entry_bytes = 4; entry_bytes <= 5; entry_bytes++) {
            for (size_t i = 0; i < SFX_COUNT_OF(shifts); i++) {
                trial plan = {shifts[i], entry_bytes, UINT64_C(1) << shifts[i], width};
                check_round_trip(&plan, &random);
                plan.count = rng_between(&random, 1, plan.count);
                check_round_trip(&plan, &random);
            }
        }
    }
}

static void stays_inside_a_damaged_frame(void) {
    sfx_frame_shape shape = sfx_frame_shape_of(&(sfx_facts){.frame_shift = 8, .entry_bytes = 5});
    rng random = {2};
    for (uint64_t size = shape.bits_at + 8; size < shape.max_size; size++) {
        uint8_t *bytes = test_alloc(size, 1);
        rng_fill(&random, bytes, size);
        /* Small offsets land on both sides of the end. */
        sfx_store64(bytes + shape.blocks_at, rng_next(&random) & sfx_low_mask(13));
        sfx_frame frame = {&shape, bytes, size};
        for (uint64_t number = 0; number < 2; number++) {
            sfx_block block = sfx_frame_block(&frame, number);
            CHECK(block.bits >= bytes && block.bits + 8 * block.width + 8 <= bytes + size);
        }
        free(bytes);
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(round_trips_at_every_width),
        TEST_CASE(stays_inside_a_damaged_frame),
    };
    return RUN_CASES(cases);
}
