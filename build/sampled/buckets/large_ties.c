/* Breaks a large group of ties with one pivot and one sort a round. */
#include "build/sampled/buckets/large_ties.h"

#include "build/sampled/buckets/deep_ties.h"
#include "build/sampled/buckets/giant.h"
#include "build/sampled/buckets/pivot.h"

enum { BURST = SFX_MAX_MEMBERS_AT_ONCE - 1 };

/* A round of one group. */
typedef struct {
    sfx_round round;
    uint64_t depth;
    uint64_t pivot;
} group_round;

/* Member 0 of every burst is the pivot. */
SFX_HOT static void write_keys(const sfx_ties *ties, const void *context, uint64_t *records,
                               uint64_t count, uint64_t before) {
    (void)before;
    const group_round *group = context;
    const sfx_keys keys = ties->keys;
    uint64_t depth = group->depth;
    sfx_members members;
    members.starts[0] = group->pivot + depth;
    for (uint64_t i = 0; i <= sfx_min(BURST, count); i++) {
        members.depths[i] = (uint16_t)depth;
        members.pivots[i] = 0;
        members.followers[i] = (uint16_t)(i + 1);
    }
    for (uint64_t first = 0; first < count; first += BURST) {
        uint64_t size = members.follower_count = sfx_min(BURST, count - first);
        members.count = size + 1;
        for (uint64_t i = 0; i < size; i++) {
            members.starts[i + 1] = sfx_record_position(&keys, records[first + i]) + depth;
        }
        sfx_read_members(group->round, &members);
        sfx_compare_with_pivots(group->round, &members);
        for (uint64_t i = 0; i < size; i++) {
            records[first + i] =
                members.keys[i + 1] | sfx_record_with(&keys, records[first + i], 0);
        }
    }
}

/* Replaces the sorted keys by LCP values. Suffixes that have ended have key 0, and are not tied. */
SFX_HOT static void read_off_lcps(const sfx_ties *ties, const void *context, uint64_t *records,
                                  uint64_t count, uint64_t before) {
    const group_round group = *(const group_round *)context;
    const sfx_keys keys = ties->keys;
    uint64_t reach = sfx_round_reach(&group.round, group.depth);
    for (uint64_t first = 0; first < count; first += BURST) {
        uint64_t keyed[BURST + 1];
        uint64_t size = sfx_min(BURST, count - first);
        keyed[0] = before;
        memcpy(keyed + 1, records + first, size * sizeof *records);
        for (uint64_t i = 0; i < size; i++) {
            uint64_t tied = (uint64_t)((keyed[i] ^ keyed[i + 1]) >> keys.position_bits == 0) &
                            (keyed[i] >> keys.position_bits != 0);
            uint64_t shared =
                group.depth + sfx_keys_share(&group.round, keyed[i], keyed[i + 1], reach);
            records[first + i] = sfx_record_with(&keys, keyed[i + 1], shared + tied * SFX_TIED);
        }
        before = keyed[size];
    }
}

static void sort_around_pivot(const sfx_ties *ties, uint64_t *records, uint64_t count,
                              uint64_t depth) {
    const sfx_keys *keys = &ties->keys;
    group_round group = {sfx_make_round(&ties->text, keys->position_bits, ties->depth), depth,
                         sfx_record_position(keys, records[count / 2])};
    sfx_share_pieces(ties, records, count, write_keys, &group);
    sfx_sort_shared(ties, records, count, keys->position_bits);
    /* Those that have ended come first, and go by position. */
    uint64_t ended = 0;
    while (ended < count && records[ended] >> keys->position_bits == 0) {
        ended++;
    }
    sfx_sort_shared(ties, records, ended, 0);
    sfx_share_pieces(ties, records, count, read_off_lcps, &group);
}

bool sfx_break_large_tie(const sfx_ties *ties, uint64_t *records, uint64_t count) {
    const sfx_keys *keys = &ties->keys;
    uint64_t lcp_before = sfx_record_lcp(keys, records[0]);
    uint64_t depth = sfx_tied_depth(ties, records[1]);
    if (depth < ties->depth) {
        sort_around_pivot(ties, records, count, depth);
        records[0] = sfx_record_with(keys, records[0], lcp_before);
    } else if (ties->sample != NULL) {
        sfx_finish_deep_tie(ties, records, count);
    } else {
        for (uint64_t i = 1; i < count; i++) {
            records[i] = sfx_record_with(keys, records[i], keys->lcp_cap);
        }
    }
    return depth == ties->depth;
}
