/* The sampled positions. Each position's first 16 bits of codes (32 for wider alphabets) are
 * hashed, and i is marked when the least hash in [i, i + window] lies at either end. That marks
 * about 2 / (window + 1) of a text, and at least one position in every window + 1. Whether i is
 * marked depends only on the codes after it, so suffixes that share sfx_marks_depth symbols have
 * their first mark, and the one after a mark, at the same offset. */
#ifndef SFX_BUILD_SAMPLE_MARKS_H
#define SFX_BUILD_SAMPLE_MARKS_H

#include "io/text/text.h"

#if defined(__x86_64__)
#include <emmintrin.h>
#endif

enum { SFX_MAX_WINDOW = 256, SFX_MARK_BLOCK = 256, SFX_MARKS_AT_ONCE = 16 };

/* Marks are numbered in 32 bits. */
#define SFX_MAX_MARKS (UINT32_MAX - UINT64_C(1))

typedef struct {
    uint64_t window;
    uint64_t count;
    uint64_t blocks;
    uint32_t *directory; /* the marks before each block of positions */
    uint8_t *offsets;    /* of each mark in its block */
} sfx_marks;

uint64_t sfx_marks_depth(const sfx_text *text, uint64_t window);
uint64_t sfx_marks_memory(const sfx_text *text, uint64_t count);

/* Sets `count`. Free the marks even if this fails. */
SFX_MUST_USE bool sfx_marks_count(sfx_marks *marks, sfx_job *job, const sfx_text *text,
                                  uint64_t window, uint32_t threads);

/* The same count, in one scan of a text that need not fit in memory. */
SFX_MUST_USE bool sfx_marks_count_stored(const sfx_container *file, const sfx_facts *facts,
                                         uint64_t window, uint64_t *count);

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

/* The first mark from `position` on. It is at most a block away. */
SFX_INLINE sfx_mark sfx_next_mark(const sfx_marks *marks, uint64_t position) {
    uint64_t number = sfx_marks_before(marks, position);
    uint64_t in_next_block = number == marks->directory[position / SFX_MARK_BLOCK + 1];
    return (sfx_mark){number, in_next_block * SFX_MARK_BLOCK + marks->offsets[number] -
                                  position % SFX_MARK_BLOCK};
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
