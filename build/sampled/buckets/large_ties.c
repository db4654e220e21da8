/* Breaks a large group of ties with one pivot and one sort a round. */
#include "build/sampled/buckets/large_ties.h"

#include "build/sampled/buckets/giant.h"
#include "build/sampled/buckets/pivot.h"

enum { BURST = SFX_MAX_MEMBERS_AT_ONCE - 1 };

/* Sorts by the rank's bits from `shift` up, as many of them as fit. */
SFX_HOT static void sort_by_rank_bits(const sfx_ties *ties, uint64_t *records, uint64_t count,
                                      uint64_t shift) {
    const sfx_keys keys = ties->keys;
    for (uint64_t first = 0; first < count; first += BURST) {
        uint64_t end = sfx_min(first + BURST, count);
        uint64_t positions[BURST];
        uint32_t ranks[BURST];
        uint16_t distances[BURST];
        for (uint64_t i = first; i < end; i++) {
            positions[i - first] = sfx_record_position(&keys, records[i]);
        }
        sfx_sample_next_ranks(ties->sample, positions, end - first, ranks, distances);
        for (uint64_t i = first; i < end; i++) {
            records[i] = sfx_record_with(&keys, records[i], ranks[i - first] >> shift);
        }
    }
    sfx_sort_shared(ties, records, count, keys.position_bits);
}

static void finish_by_ranks(const sfx_ties *ties, uint64_t *records, uint64_t count) {
    const sfx_keys *keys = &ties->keys;
    const sfx_sample *sample = ties->sample;
    /* The low bits of a rank that do not fit above a position: only in many billions of symbols. */
    uint64_t excess = sfx_max(sample->rank_bits + keys->position_bits, 64) - 64;
    sort_by_rank_bits(ties, records, count, excess);
    for (uint64_t first = 0, next = 1; excess > 0 && first < count; first = next++) {
        while (next < count && (records[next] ^ records[first]) >> keys->position_bits == 0) {
            next++;
        }
        sort_by_rank_bits(ties, records + first, next - first, 0);
    }
    uint64_t distance = sfx_next_mark(&sample->marks, sfx_record_position(keys, *records)).distance;
    for (uint64_t i = 0, rank_before = 0; i < count; i++) {
        uint64_t rank = excess == 0
                            ? records[i] >> keys->position_bits
                            : sfx_sample_next_rank(sample, sfx_record_position(keys, records[i]));
        records[i] = sfx_record_with(keys, records[i],
                                     i == 0 ? 0 : sfx_deep_lcp(ties, distance, rank_before, rank));
        rank_before = rank;
    }
}

/* Member 0 of every burst is the pivot. */
SFX_INLINE void write_keys(const sfx_round *round, const sfx_keys *keys, uint64_t *records,
                           uint64_t count, uint64_t depth, sfx_members *members) {
    members->starts[0] = sfx_record_position(keys, records[count / 2]) + depth;
    for (uint64_t i = 0; i <= sfx_min(BURST, count); i++) {
        members->depths[i] = (uint16_t)depth;
        members->pivots[i] = 0;
        members->followers[i] = (uint16_t)(i + 1);
    }
    for (uint64_t first = 0; first < count; first += BURST) {
        uint64_t size = members->follower_count = sfx_min(BURST, count - first);
        members->count = size + 1;
        for (uint64_t i = 0; i < size; i++) {
            members->starts[i + 1] = sfx_record_position(keys, records[first + i]) + depth;
        }
        sfx_compare_with_pivots(*round, members);
        for (uint64_t i = 0; i < size; i++) {
            records[first + i] =
                members->keys[i + 1] | sfx_record_with(keys, records[first + i], 0);
        }
    }
}

SFX_HOT static void sort_around_pivot(const sfx_ties *ties, uint64_t *records, uint64_t count,
                                      uint64_t depth) {
    const sfx_keys keys = ties->keys;
    const sfx_round round = sfx_make_round(&ties->text, keys.position_bits, ties->depth);
    uint64_t reach = sfx_round_reach(&round, depth);
    sfx_members members;
    write_keys(&round, &keys, records, count, depth, &members);
    sfx_sort_shared(ties, records, count, keys.position_bits);
    /* Those that have ended come first, and go by position. */
    uint64_t ended = 0;
    while (ended < count && records[ended] >> keys.position_bits == 0) {
        ended++;
    }
    sfx_sort_shared(ties, records, ended, 0);
    for (uint64_t i = count - 1; i > 0; i--) {
        bool tied = (i > ended) & ((records[i - 1] ^ records[i]) >> keys.position_bits == 0);
        uint64_t shared = depth + sfx_keys_share(&round, records[i - 1], records[i], reach);
        records[i] = sfx_record_with(&keys, records[i], shared + (uint64_t)tied * SFX_TIED);
    }
}

bool sfx_break_large_tie(const sfx_ties *ties, uint64_t *records, uint64_t count) {
    const sfx_keys *keys = &ties->keys;
    uint64_t lcp_before = sfx_record_lcp(keys, records[0]);
    uint64_t depth = sfx_tied_depth(ties, records[1]);
    if (depth < ties->depth) {
        sort_around_pivot(ties, records, count, depth);
    } else if (ties->sample != NULL) {
        finish_by_ranks(ties, records, count);
    } else {
        for (uint64_t i = 1; i < count; i++) {
            records[i] = sfx_record_with(keys, records[i], keys->lcp_cap);
        }
    }
    records[0] = sfx_record_with(keys, records[0], lcp_before);
    return depth == ties->depth;
}
