/* The sampled positions of a text, as marking.h chooses them, and its runs. */
#ifndef SFX_BUILD_SAMPLE_MARKS_H
#define SFX_BUILD_SAMPLE_MARKS_H

#include "build/sampled/sample/marking.h"

#if defined(__x86_64__)
#include <emmintrin.h>
#endif

enum { SFX_MARK_BLOCK = 256, SFX_MARKS_AT_ONCE = 16 };

/* Marks are numbered in 32 bits. */
#define SFX_MAX_MARKS (UINT32_MAX - UINT64_C(1))

typedef struct {
    uint64_t window;
    uint64_t count;
    uint64_t blocks;
    uint64_t run_count;
    uint32_t *directory; /* the marks before each block of positions, and before two more */
    uint8_t *offsets;    /* of each mark in its block */
    uint64_t *runs;      /* in order */
} sfx_marks;

/* The number of marks to plan memory for. A run takes less than one more mark does. */
static inline uint64_t sfx_marks_weight(const sfx_marks *marks) {
    return marks->count + marks->run_count;
}

uint64_t sfx_marks_memory(const sfx_text *text, uint64_t count);

/* Sets both counts. Free the marks even if this fails. */
SFX_MUST_USE bool sfx_marks_count(sfx_marks *marks, sfx_job *job, const sfx_text *text,
                                  uint64_t window, uint32_t threads);

/* Their weight, in one scan of a text that need not fit in memory. */
SFX_MUST_USE bool sfx_marks_count_stored(const sfx_container *file, const sfx_facts *facts,
                                         uint64_t window, uint64_t *weight);

/* Finds the counted marks, if they are at most SFX_MAX_MARKS. */
SFX_MUST_USE bool sfx_marks_fill(sfx_marks *marks, sfx_job *job, const sfx_text *text,
                                 uint32_t threads);
void sfx_marks_free(sfx_marks *marks, sfx_job *job);

/* How many of SFX_MARKS_AT_ONCE offsets come before the first that is at least `offset`. */
SFX_INLINE uint64_t sfx_offsets_below(const uint8_t *offsets, uint8_t offset) {
    typedef uint8_t bytes __attribute__((vector_size(SFX_MARKS_AT_ONCE)));
    bytes reached;
    memcpy(&reached, offsets, sizeof reached);
    reached = (bytes)(reached >= offset);
#if defined(__x86_64__)
    return sfx_trailing_zeros((uint32_t)_mm_movemask_epi8((__m128i)reached) |
                              1 << SFX_MARKS_AT_ONCE);
#else
    uint64_t halves[2];
    memcpy(halves, &reached, sizeof halves);
    uint64_t low = halves[0] == 0 ? 8 : sfx_trailing_zeros(halves[0]) / 8;
    return low + (low / 8) * (halves[1] == 0 ? 8 : sfx_trailing_zeros(halves[1]) / 8);
#endif
}

/* The marks before `position`, which is also the number of the next mark. */
SFX_INLINE uint64_t sfx_marks_before(const sfx_marks *marks, uint64_t position) {
    const uint32_t *block = &marks->directory[position / SFX_MARK_BLOCK];
    for (uint64_t mark = block[0];; mark += SFX_MARKS_AT_ONCE) {
        uint64_t earlier = sfx_offsets_below(marks->offsets + mark, (uint8_t)position);
        if (__builtin_expect(mark + SFX_MARKS_AT_ONCE >= block[1], 1) ||
            earlier < SFX_MARKS_AT_ONCE) {
            return sfx_min(mark + earlier, block[1]);
        }
    }
}

typedef struct {
    uint64_t number;
    uint64_t distance;
} sfx_mark;

/* The first mark from `position` on. A distance over the window is to a run's mark, and may be
 * further than it says. */
SFX_INLINE sfx_mark sfx_next_mark(const sfx_marks *marks, uint64_t position) {
    const uint32_t *block = &marks->directory[position / SFX_MARK_BLOCK];
    uint64_t number = sfx_marks_before(marks, position);
    uint64_t blocks_on = (uint64_t)(number == block[1]) + (number == block[2]);
    return (sfx_mark){number, blocks_on * SFX_MARK_BLOCK + marks->offsets[number] -
                                  position % SFX_MARK_BLOCK};
}

/* Whether the next mark is further than the window. */
SFX_INLINE bool sfx_is_before_run(const sfx_marks *marks, uint64_t position) {
    return sfx_next_mark(marks, position).distance > marks->window;
}

/* The run of such a position. */
SFX_INLINE uint64_t sfx_next_run(const sfx_marks *marks, uint64_t position) {
    const uint64_t *run = marks->runs;
    for (uint64_t count = marks->run_count; count > 1; count -= count / 2) {
        run += sfx_run_mark(run[count / 2 - 1]) < position ? count / 2 : 0;
    }
    return *run;
}

/* Exact, however far it is. */
SFX_INLINE uint64_t sfx_distance_to_mark(const sfx_marks *marks, uint64_t position) {
    uint64_t distance = sfx_next_mark(marks, position).distance;
    return distance <= marks->window ? distance
                                     : sfx_run_mark(sfx_next_run(marks, position)) - position;
}

/* Suffixes that go on into runs of one unit part where the first run ends. So those whose run falls
 * come first, from the nearest end to the furthest, and then those whose run rises, the other way
 * round. Keys give that order, in one bit more than a position has. Where they are equal, the ranks
 * of the runs' marks decide. */
SFX_INLINE uint64_t sfx_run_key(const sfx_text *text, uint64_t run, uint64_t position) {
    uint64_t distance = sfx_run_mark(run) - position;
    return sfx_run_rises(run) ? 2 * text->length - 1 - distance : distance;
}

/* Writes the marks of the blocks from position `begin` to `end`, and returns how many. */
SFX_INLINE uint64_t sfx_marks_list(const sfx_marks *marks, uint64_t begin, uint64_t end,
                                   uint64_t *positions) {
    uint64_t count = 0;
    for (uint64_t start = begin; start < end; start += SFX_MARK_BLOCK) {
        const uint32_t *block = &marks->directory[start / SFX_MARK_BLOCK];
        for (uint64_t mark = block[0]; mark < block[1]; mark++) {
            positions[count++] = start + marks->offsets[mark];
        }
    }
    return count;
}

#endif
