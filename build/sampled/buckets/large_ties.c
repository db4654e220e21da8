/* Breaks a large group of ties with one sort a round. The keys are the members' next symbols, or
 * where those would tell little, what comparing with a pivot gives. */
#include "build/sampled/buckets/large_ties.h"

#include "build/sampled/buckets/by_keys.h"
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

typedef struct {
    sfx_keys keys;
    uint64_t depth;
} plain_round;

static plain_round make_plain_round(const sfx_ties *ties, uint64_t depth) {
    plain_round round = {ties->keys, depth};
    round.keys.prefix_bits = 0;
    round.keys.length_bits = sfx_full_length_bits(&ties->text);
    round.keys.symbols =
        sfx_text_symbols_in(&ties->text, 64 - round.keys.position_bits - round.keys.length_bits);
    return round;
}

/* Whether some members, drawn evenly, mostly part from each other within two keys. */
static bool parts_soon(const sfx_ties *ties, const plain_round *round, const uint64_t *records,
                       uint64_t count) {
    enum { PAIRS = 3 };
    uint64_t reach = 2 * round->keys.symbols;
    if (round->depth + reach > ties->depth) {
        return false;
    }
    uint64_t starts[PAIRS + 1];
    for (uint64_t i = 0; i <= PAIRS; i++) {
        starts[i] =
            sfx_record_position(&ties->keys, records[(count - 1) * i / PAIRS]) + round->depth;
        sfx_text_prefetch_word(&ties->text, starts[i]);
    }
    uint64_t parted = 0;
    for (uint64_t i = 0; i < PAIRS; i++) {
        parted += sfx_text_lcp(&ties->text, starts[i], starts[i + 1], reach) < reach;
    }
    return 2 * parted > PAIRS;
}

SFX_HOT static void write_plain_keys(const sfx_ties *ties, const void *context, uint64_t *records,
                                     uint64_t count, uint64_t before) {
    (void)before;
    const plain_round round = *(const plain_round *)context;
    const sfx_text text = ties->text;
    uint64_t symbols = round.keys.symbols;
    uint64_t length_shift = sfx_length_shift(&round.keys, text.bits);
    uint64_t ahead = sfx_min(sfx_machine_lookahead(), count);
    for (uint64_t i = 0; i < count + ahead; i++) {
        if (i < count) {
            uint64_t start = sfx_record_position(&round.keys, records[i]) + round.depth;
            sfx_text_prefetch_word(&text, start);
            sfx_text_prefetch_room(&text, start);
        }
        if (i >= ahead) {
            uint64_t *record = records + i - ahead;
            uint64_t start = sfx_record_position(&round.keys, *record) + round.depth;
            uint64_t room = sfx_text_room_for(&text, start, symbols);
            uint64_t length = room == symbols ? sfx_low_mask(round.keys.length_bits) : room;
            *record = (sfx_text_word(&text, start) & sfx_high_mask(room * text.bits)) |
                      length << length_shift | sfx_record_with(&round.keys, *record, 0);
        }
    }
}

static void sort_further(const sfx_ties *ties, uint64_t *records, uint64_t count, uint64_t depth) {
    plain_round round = make_plain_round(ties, depth);
    if (parts_soon(ties, &round, records, count)) {
        sfx_share_pieces(ties, records, count, write_plain_keys, &round);
        sfx_sort_by_keys(ties, &round.keys, depth, records, count);
    } else {
        sort_around_pivot(ties, records, count, depth);
    }
}

bool sfx_break_large_tie(const sfx_ties *ties, uint64_t *records, uint64_t count) {
    const sfx_keys *keys = &ties->keys;
    uint64_t lcp_before = sfx_record_lcp(keys, records[0]);
    uint64_t depth = sfx_tied_depth(ties, records[1]);
    if (depth < ties->depth) {
        sort_further(ties, records, count, depth);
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
