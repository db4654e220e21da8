/* The ranked sample: the order of the marked suffixes and their LCP. With it, any two suffixes are
 * compared, and their common prefix is measured, after reading `depth` symbols at most. */
#ifndef SFX_BUILD_SAMPLE_H
#define SFX_BUILD_SAMPLE_H

#include "build/sampled/sample/marks.h"

/* Each level of the LCP holds the minima of this many entries of the level below. */
enum { SFX_SAMPLE_FAN = 32, SFX_SAMPLE_LEVELS = 7 };

typedef struct {
    const sfx_text *text;
    sfx_marks marks;
    uint64_t depth;
    uint64_t rank_bits;
    uint64_t lcp_cap;                  /* where `lcps` saturate */
    uint32_t *ranks;                   /* by mark */
    uint32_t *lcps[SFX_SAMPLE_LEVELS]; /* level 0 is by rank */
} sfx_sample;

void sfx_sample_free(sfx_sample *sample, sfx_job *job);

/* Writes where each mark is. */
void sfx_sample_positions(const sfx_sample *sample, uint64_t *by_rank, uint32_t threads);

/* Builds the levels above 0. */
SFX_MUST_USE bool sfx_sample_add_minima(sfx_sample *sample, sfx_job *job, uint32_t threads);

/* The least of level 0 in [begin, end). */
uint64_t sfx_sample_minimum(const sfx_sample *sample, uint64_t begin, uint64_t end);

/* The saturated LCP of the marked suffixes with ranks `low` < `high`. */
SFX_INLINE uint64_t sfx_sample_lcp(const sfx_sample *sample, uint64_t low, uint64_t high) {
    return low + 1 == high ? sample->lcps[0][high] : sfx_sample_minimum(sample, low + 1, high + 1);
}

/* The rank of the first mark from `position` on. */
SFX_INLINE uint64_t sfx_sample_next_rank(const sfx_sample *sample, uint64_t position) {
    return sample->ranks[sfx_marks_before(&sample->marks, position)];
}

/* The same for many, and how far each mark is, as sfx_next_mark says. */
void sfx_sample_next_ranks(const sfx_sample *sample, const uint64_t *positions, uint64_t count,
                           uint32_t *ranks, uint16_t *distances);

/* The exact common prefix of two different suffixes. */
uint64_t sfx_sample_lce(const sfx_sample *sample, uint64_t a, uint64_t b);

bool sfx_sample_less(const sfx_sample *sample, uint64_t a, uint64_t b);

#endif
