#include "build/sort/unfold.h"

enum { STRETCH = 1024 };

/* The records of a stretch that lead twins. */
typedef struct {
    uint64_t count;
    uint16_t places[STRETCH];
    uint64_t positions[STRETCH];
    uint32_t ranks[STRETCH];
    uint16_t distances[STRETCH];
} leaders;

SFX_INLINE void find_leaders(const sfx_ties *ties, const sfx_twins *twins, const uint64_t *records,
                             uint64_t count, leaders *found) {
    uint64_t listed = 0;
    for (uint64_t i = 0; i < count; i++) {
        found->places[listed] = (uint16_t)i;
        listed += (records[i] & ties->keys.twin_flag) != 0;
    }
    for (uint64_t k = 0; k < listed; k++) {
        found->positions[k] = sfx_record_position(&ties->keys, records[found->places[k]]);
    }
    sfx_sample_next_ranks(ties->sample, found->positions, listed, found->ranks, found->distances);
    for (uint64_t k = 0; k < listed; k++) {
        sfx_touch(&twins->words[found->ranks[k] + UINT64_C(1)]);
        __builtin_prefetch(&twins->words[found->ranks[k] + UINT64_C(8)]);
    }
    found->count = listed;
}

/* Writes the twins that follow a rank, and returns how many. */
SFX_INLINE uint64_t write_twins(const sfx_ties *ties, const uint64_t *words, uint64_t rank,
                                uint64_t distance, uint64_t *out) {
    uint64_t exact_below = sfx_min(SFX_TWIN_MOST_LCP, ties->sample->lcp_cap);
    uint64_t count = 0;
    for (uint64_t word; sfx_is_twin(word = words[rank + 1], distance, ties->depth); rank++) {
        uint64_t lcp = __builtin_expect(sfx_twin_lcp(word) < exact_below, 1)
                           ? distance + sfx_twin_lcp(word)
                           : sfx_deep_lcp(ties, distance, rank, rank + 1);
        out[count++] = sfx_record_with(&ties->keys, sfx_twin_position(word) - distance, lcp);
    }
    return count;
}

/* The record after a run has its LCP with the run's leader. Past the depth, that with the last twin
 * can be longer. */
SFX_INLINE void mend_lcp(const sfx_ties *ties, uint64_t *record, uint64_t last_rank,
                         uint64_t distance) {
    const sfx_sample *sample = ties->sample;
    if (sfx_record_lcp(&ties->keys, *record) >= ties->depth) {
        uint64_t position = sfx_record_position(&ties->keys, *record);
        uint64_t rank = sample->ranks[sfx_marks_before(&sample->marks, position)];
        *record =
            sfx_record_with(&ties->keys, *record, sfx_deep_lcp(ties, distance, last_rank, rank));
    }
}

SFX_HOT void sfx_unfold_twins(const sfx_ties *given, const sfx_twins *twins, uint64_t *records,
                              uint64_t count, uint64_t sorted) {
    const sfx_ties ties = *given;
    uint64_t *end = records + count;
    uint64_t *in = end - sorted;
    uint64_t *out = records;
    while (out < in && in < end) {
        uint64_t *first = in;
        uint64_t size = sfx_min(STRETCH, (uint64_t)(end - first));
        leaders found;
        find_leaders(&ties, twins, first, size, &found);
        for (uint64_t k = 0; k < found.count; k++) {
            while (in <= first + found.places[k]) {
                *out++ = *in++;
            }
            uint64_t run =
                write_twins(&ties, twins->words, found.ranks[k], found.distances[k], out);
            out += run;
            if (in < end) {
                mend_lcp(&ties, in, found.ranks[k] + run, found.distances[k]);
            }
        }
        while (in < first + size) {
            *out++ = *in++;
        }
    }
}
