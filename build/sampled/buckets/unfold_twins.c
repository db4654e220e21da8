/* Inserts each run of twins after the suffix that leads it, with LCP values from the sample. */
#include "build/sampled/buckets/unfold_twins.h"

enum { STRETCH = 1024, LANES = SFX_TWIN_PADDING };

/* The records of a stretch that lead twins. */
typedef struct {
    uint64_t count;
    uint16_t places[STRETCH];
    uint64_t pairings[STRETCH];
    /* Those among them that must go by the sample. */
    uint64_t unpaired;
    uint32_t ranks[STRETCH];
    uint16_t distances[STRETCH];
} leaders;

/* The record after a run has its LCP with the run's leader. Past the depth, that with the last twin
 * can be longer. */
SFX_INLINE bool needs_mending(const sfx_ties *ties, const uint64_t *record, const uint64_t *end) {
    return record < end && sfx_record_lcp(&ties->keys, *record) >= ties->depth;
}

SFX_INLINE void find_leaders(const sfx_ties *ties, const sfx_twins *twins, const uint64_t *records,
                             const uint64_t *end, leaders *found) {
    uint64_t listed = 0;
    for (uint64_t i = 0, count = sfx_min(STRETCH, (uint64_t)(end - records)); i < count; i++) {
        found->places[listed] = (uint16_t)i;
        listed += (records[i] & ties->keys.twin_flag) != 0;
    }
    for (uint64_t k = 0; k < listed; k++) {
        uint64_t position = sfx_record_position(&ties->keys, records[found->places[k]]);
        found->pairings[k] = twins->pairings[position / SFX_PAIRING_BLOCK];
    }
    uint64_t positions[STRETCH];
    uint64_t unpaired = 0;
    for (uint64_t k = 0; k < listed; k++) {
        const uint64_t *record = records + found->places[k];
        found->pairings[k] =
            needs_mending(ties, record + 1, end) ? SFX_UNPAIRED : found->pairings[k];
        positions[unpaired] = sfx_record_position(&ties->keys, *record);
        unpaired += found->pairings[k] == SFX_UNPAIRED;
    }
    if (unpaired > 0) {
        sfx_sample_next_ranks(ties->sample, positions, unpaired, found->ranks, found->distances);
    }
    found->count = listed;
    found->unpaired = unpaired;
}

SFX_INLINE uint64_t paired_twin(const sfx_ties *ties, const sfx_twins *twins, uint64_t leader,
                                uint64_t pairing) {
    uint64_t lcp = (pairing >> twins->position_bits) - leader % SFX_PAIRING_BLOCK;
    return sfx_min(lcp, ties->keys.lcp_cap) << ties->keys.position_bits |
           sfx_twin_position(twins, leader + pairing);
}

SFX_INLINE void prefetch_twins(const sfx_twins *twins, uint64_t rank) {
    __builtin_prefetch(&twins->words[rank + 1]);
    __builtin_prefetch(&twins->words[rank + LANES]);
}

/* Writes LANES records whatever the words are, and returns how many of them are the twins that come
 * first and have their exact LCP in their word. */
SFX_INLINE uint64_t write_lanes(const sfx_ties *ties, const sfx_twins *twins, uint64_t rank,
                                uint64_t distance, uint64_t exact_below, uint64_t *restrict out) {
    uint64_t stops = 0;
#pragma omp simd reduction(| : stops)
    for (uint64_t lane = 0; lane < LANES; lane++) {
        uint64_t word = twins->words[rank + 1 + lane];
        uint64_t lcp = distance + sfx_twin_lcp(twins, word);
        out[lane] = lcp << ties->keys.position_bits | (sfx_twin_position(twins, word) - distance);
        uint64_t stop = (sfx_twin_back(twins, word) - distance) | (lcp - ties->depth) |
                        (exact_below - 1 - sfx_twin_lcp(twins, word));
        stops |= stop >> 63 << lane;
    }
    return sfx_trailing_zeros(stops | 1 << LANES);
}

/* Writes the twins that follow a rank, within `room`, and returns how many. */
SFX_INLINE uint64_t write_twins(const sfx_ties *ties, const sfx_twins *twins, uint64_t rank,
                                uint64_t distance, uint64_t *out, uint64_t room) {
    uint64_t exact_below = sfx_twin_lcp_cap(twins, ties->sample);
    uint64_t count = 0;
    for (uint64_t written = LANES; written == LANES && count + LANES <= room; rank += written) {
        written = write_lanes(ties, twins, rank, distance, exact_below, out + count);
        count += written;
    }
    for (uint64_t word; sfx_is_twin(twins, word = twins->words[rank + 1], distance); rank++) {
        uint64_t lcp = __builtin_expect(sfx_twin_lcp(twins, word) < exact_below, 1)
                           ? distance + sfx_twin_lcp(twins, word)
                           : sfx_deep_lcp(ties, distance, rank, rank + 1);
        out[count++] = sfx_record_with(&ties->keys, sfx_twin_position(twins, word) - distance, lcp);
    }
    return count;
}

SFX_INLINE void mend_lcp(const sfx_ties *ties, uint64_t *record, uint64_t last_rank,
                         uint64_t distance) {
    uint64_t rank = sfx_sample_next_rank(ties->sample, sfx_record_position(&ties->keys, *record));
    *record = sfx_record_with(&ties->keys, *record, sfx_deep_lcp(ties, distance, last_rank, rank));
}

/* Moves records back by `gap`. A fixed number at a time saves a mispredicted branch. */
SFX_INLINE void move_back(uint64_t *from, uint64_t count, uint64_t gap, const uint64_t *end) {
    if (gap >= LANES && count <= LANES && from + LANES <= end) {
        memcpy(from - gap, from, LANES * sizeof *from);
    } else {
        memmove(from - gap, from, count * sizeof *from);
    }
}

SFX_HOT void sfx_unfold_twins(const sfx_ties *given_ties, const sfx_twins *given_twins,
                              uint64_t *records, uint64_t count, uint64_t sorted) {
    const sfx_ties ties = *given_ties;
    const sfx_twins twins = *given_twins;
    uint64_t *end = records + count;
    uint64_t gap = count - sorted;
    leaders found = {0};
    for (uint64_t *first = records + gap; gap > 0 && first < end; first += STRETCH) {
        uint64_t size = sfx_min(STRETCH, (uint64_t)(end - first));
        find_leaders(&ties, &twins, first, end, &found);
        uint64_t ahead = sfx_min(sfx_machine_lookahead(), found.unpaired);
        for (uint64_t k = 0; k < ahead; k++) {
            prefetch_twins(&twins, found.ranks[k]);
        }
        uint64_t moved = 0;
        for (uint64_t k = 0, next = 0; k < found.count; k++) {
            uint64_t leader = first[found.places[k]];
            move_back(first + moved, found.places[k] + UINT64_C(1) - moved, gap, end);
            moved = found.places[k] + UINT64_C(1);
            if (found.pairings[k] != SFX_UNPAIRED) {
                *(first + moved - gap--) = paired_twin(&ties, &twins, leader, found.pairings[k]);
                continue;
            }
            if (next + ahead < found.unpaired) {
                prefetch_twins(&twins, found.ranks[next + ahead]);
            }
            uint64_t run = write_twins(&ties, &twins, found.ranks[next], found.distances[next],
                                       first + moved - gap, gap);
            gap -= run;
            if (needs_mending(&ties, first + moved, end)) {
                mend_lcp(&ties, first + moved, found.ranks[next] + run, found.distances[next]);
            }
            next++;
        }
        move_back(first + moved, size - moved, gap, end);
    }
}
