/* Ties at the sample's depth. All members meet their first sampled position after the same number
 * of symbols, so its rank orders them and the sample's LCP gives theirs, however long it is. */
#include "build/sort/ties.h"

SFX_INLINE uint64_t rank_of(const sfx_ties *ties, uint64_t record) {
    const sfx_sample *sample = ties->sample;
    return sample
        ->ranks[sfx_marks_before(&sample->marks, sfx_record_position(&ties->keys, record))];
}

SFX_INLINE void prefetch_directory(sfx_ties *ties, uint64_t record) {
    uint64_t position = sfx_record_position(&ties->keys, record);
    const uint32_t *block = &ties->sample->marks.directory[position / SFX_MARK_BLOCK];
    sfx_prefetch_pair(&ties->prefetcher, block, block + 1);
}

SFX_INLINE void prefetch_rank(sfx_ties *ties, uint64_t record) {
    const sfx_marks *marks = &ties->sample->marks;
    uint64_t position = sfx_record_position(&ties->keys, record);
    const uint32_t *block = &marks->directory[position / SFX_MARK_BLOCK];

    const uint8_t *offsets = &marks->offsets[block[0]];
    const uint32_t *ranks = ties->sample->ranks;
    sfx_prefetch_pair(&ties->prefetcher, offsets, offsets + SFX_MARKS_AT_ONCE - 1);
    sfx_prefetch_pair(&ties->prefetcher, &ranks[block[0]], &ranks[block[1]]);
}

/* The low bits of a rank that do not fit above a position: none below some 16 billion symbols. */
SFX_INLINE uint64_t excess_bits(const sfx_ties *ties) {
    return sfx_max(ties->sample->rank_bits + ties->keys.position_bits, 64) - 64;
}

/* Sorts by the rank's bits from `shift` up, as many of them as fit. */
SFX_INLINE void sort_by_rank_bits(sfx_ties *ties, uint64_t *records, uint64_t count,
                                  uint64_t shift) {
    uint64_t position_bits = ties->keys.position_bits;
    for (uint64_t i = 0; i < count; i++) {
        if (i + UINT64_C(2) * SFX_TIE_PREFETCHED < count) {
            prefetch_directory(ties, records[i + UINT64_C(2) * SFX_TIE_PREFETCHED]);
        }
        if (i + SFX_TIE_PREFETCHED < count) {
            prefetch_rank(ties, records[i + SFX_TIE_PREFETCHED]);
        }
        records[i] = rank_of(ties, records[i]) >> shift << position_bits |
                     sfx_record_position(&ties->keys, records[i]);
    }
    sfx_sort_words(records, count, position_bits, &ties->scratch);
}

SFX_HOT static void sort_by_rank(sfx_ties *ties, sfx_group group) {
    uint64_t excess = excess_bits(ties);
    sort_by_rank_bits(ties, group.records, group.count, excess);
    for (uint64_t first = 0, next = 1; excess > 0 && first < group.count; first = next++) {
        while (next < group.count &&
               (group.records[next] ^ group.records[first]) >> ties->keys.position_bits == 0) {
            next++;
        }
        sort_by_rank_bits(ties, group.records + first, next - first, 0);
    }
    __builtin_prefetch(&ties->sample->lcps[0][group.records[1] >> ties->keys.position_bits]);
    __builtin_prefetch(
        &ties->sample->lcps[0][group.records[group.count - 1] >> ties->keys.position_bits]);
}

SFX_HOT static void finish(const sfx_ties *ties, sfx_group group) {
    const sfx_keys *keys = &ties->keys;
    const sfx_sample *sample = ties->sample;
    bool ranks_at_hand = excess_bits(ties) == 0;
    uint64_t offset = sfx_marks_distance(&sample->marks, sfx_record_position(keys, *group.records));
    uint64_t rank_before = 0;
    for (uint64_t i = 0; i < group.count; i++) {
        uint64_t record = group.records[i];
        uint64_t rank = ranks_at_hand ? record >> keys->position_bits : rank_of(ties, record);
        uint64_t lcp = group.lcp_before;
        if (i > 0) {
            uint64_t shared = sfx_sample_lcp(sample, rank_before, rank);
            lcp = shared == sample->lcp_cap ? keys->lcp_cap : offset + shared;
        }
        group.records[i] = sfx_finished_record(keys, record, lcp);
        rank_before = rank;
    }
}

static void serve_lcps(sfx_ties *ties, uint64_t lookahead) {
    for (sfx_group group; sfx_queue_take(&ties->awaiting_lcps, lookahead, &group);) {
        finish(ties, group);
    }
}

static void serve_ranks(sfx_ties *ties, uint64_t lookahead) {
    for (sfx_group group; sfx_queue_take(&ties->awaiting_ranks, lookahead, &group);) {
        sort_by_rank(ties, group);
        sfx_queue_add(&ties->awaiting_lcps, group);
        serve_lcps(ties, SFX_TIE_LOOKAHEAD);
    }
}

static void serve_directory(sfx_ties *ties, uint64_t lookahead) {
    for (sfx_group group; sfx_queue_take(&ties->awaiting_directory, lookahead, &group);) {
        for (uint64_t i = 0; i < sfx_min(group.count, SFX_TIE_PREFETCHED); i++) {
            prefetch_rank(ties, group.records[i]);
        }
        sfx_queue_add(&ties->awaiting_ranks, group);
        serve_ranks(ties, SFX_TIE_LOOKAHEAD);
    }
}

void sfx_deep_ties_add(sfx_ties *ties, sfx_group group) {
    if (ties->sample == NULL) {
        for (uint64_t i = 0; i < group.count; i++) {
            group.records[i] = sfx_finished_record(&ties->keys, group.records[i],
                                                   i == 0 ? group.lcp_before : ties->keys.lcp_cap);
        }
        return;
    }
    for (uint64_t i = 0; i < sfx_min(group.count, UINT64_C(2) * SFX_TIE_PREFETCHED); i++) {
        prefetch_directory(ties, group.records[i]);
    }
    sfx_queue_add(&ties->awaiting_directory, group);
    serve_directory(ties, SFX_TIE_LOOKAHEAD);
}

void sfx_deep_ties_flush(sfx_ties *ties) {
    sfx_prefetch_flush(&ties->prefetcher);
    serve_directory(ties, 0);
    sfx_prefetch_flush(&ties->prefetcher);
    serve_ranks(ties, 0);
    serve_lcps(ties, 0);
}
