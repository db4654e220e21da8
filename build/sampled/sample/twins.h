/* In a collection of similar genomes, most suffixes need no sorting. Take two marks of adjacent
 * rank, and step both back by the same distance. If the two suffixes there share the sample's
 * depth, they are adjacent in SA too: any suffix between them would have its next mark at that
 * distance, and that mark's rank in between. Call the later one a twin. Twins are left out of the
 * sort, and put back after the suffix that leads their run, straight from the sample.
 *
 * Finding a run there takes four random reads, which is dear for a run of one, as two haplotypes
 * make. So a block of positions has a *pairing* if each of its leaders has just one twin, all as
 * far away and agreeing up to the same place. */
#ifndef SFX_BUILD_SAMPLE_TWINS_H
#define SFX_BUILD_SAMPLE_TWINS_H

#include "build/sampled/sample/sample.h"

/* What a position's two bits say. */
enum { SFX_IS_TWIN = 1, SFX_HAS_TWIN = 2 };

enum { SFX_TWIN_BACK_BITS = 9, SFX_TWIN_PADDING = 8, SFX_PAIRING_BLOCK = 128 };

/* In place of a pairing. */
enum { SFX_NO_LEADER, SFX_UNPAIRED };

/* A mark's word holds its position, and above that how far it agrees with the mark ranked before
 * it: backwards, and then forwards, as far as the bits can say. All zeros is none. */
typedef struct {
    uint64_t *words; /* by rank, and then some of 0 */
    uint64_t *bits;  /* by position */
    /* By block: the LCP that its first position would have, above the distance to the twins. */
    uint64_t *pairings;
    uint64_t position_bits;
    uint64_t depth; /* of the sample */
} sfx_twins;

/* Roughly how many of the suffixes are twins. */
uint64_t sfx_twins_expected(const sfx_sample *sample);
uint64_t sfx_twins_memory(uint64_t suffixes, uint64_t marks);

/* Free them even if this fails. */
SFX_MUST_USE bool sfx_twins_find(sfx_twins *twins, sfx_job *job, const sfx_sample *sample,
                                 uint64_t position_bits, uint32_t threads);
void sfx_twins_free(sfx_twins *twins, sfx_job *job);

SFX_INLINE uint64_t sfx_twin_bits(const uint64_t *bits, uint64_t position) {
    return bits[position / 32] >> (position % 32 * 2) & (SFX_IS_TWIN | SFX_HAS_TWIN);
}

SFX_INLINE uint64_t sfx_twin_position(const sfx_twins *twins, uint64_t word) {
    return word & sfx_low_mask(twins->position_bits);
}

SFX_INLINE uint64_t sfx_twin_back(const sfx_twins *twins, uint64_t word) {
    return word >> twins->position_bits & sfx_low_mask(SFX_TWIN_BACK_BITS);
}

SFX_INLINE uint64_t sfx_twin_lcp(const sfx_twins *twins, uint64_t word) {
    return word >> (twins->position_bits + SFX_TWIN_BACK_BITS);
}

/* A word's LCP is exact below this. */
SFX_INLINE uint64_t sfx_twin_lcp_cap(const sfx_twins *twins, const sfx_sample *sample) {
    return sfx_min(sfx_twin_lcp(twins, UINT64_MAX), sample->lcp_cap);
}

/* Whether the suffix `distance` before a mark is a twin. */
SFX_INLINE bool sfx_is_twin(const sfx_twins *twins, uint64_t word, uint64_t distance) {
    return (distance <= sfx_twin_back(twins, word)) &
           (distance + sfx_twin_lcp(twins, word) >= twins->depth);
}

#endif
