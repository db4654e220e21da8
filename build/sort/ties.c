/* Ties above the sample's depth. Every member of a group is compared with one pivot, and gets a new
 * key: on which side of the pivot it falls and after how many symbols, then the symbols from there.
 * So near-identical copies get through in one round, and diverged ones gain a whole key a round. */
#include "build/sort/ties.h"

/* The key's top byte: a match of m symbols is m below the pivot and 2 * REACH - m above it. */
enum { REACH = 127, SIDE_SHIFT = 56 };

/* How the bits between that byte and the position hold symbols and their number. */
typedef struct {
    uint64_t symbols;
    uint64_t length_mask;
    uint64_t reach; /* of this round */
} round_shape;

SFX_INLINE round_shape shape_of_round(const sfx_ties *ties, uint64_t depth) {
    enum { LENGTH_BITS = 4 };
    uint64_t spare = SIDE_SHIFT - ties->keys.position_bits - LENGTH_BITS;
    uint64_t length_mask = sfx_low_mask(LENGTH_BITS);
    return (round_shape){.symbols = sfx_min(sfx_text_symbols_in(&ties->text, spare), length_mask),
                         .length_mask = length_mask,
                         .reach = sfx_min(ties->depth - depth, REACH)};
}

SFX_INLINE uint64_t pivot_key(const sfx_ties *ties, const round_shape *shape, uint64_t position,
                              uint64_t pivot, uint64_t pivot_room) {
    const sfx_text *text = &ties->text;
    uint64_t room = sfx_text_room_for(text, position, shape->reach + shape->symbols);
    uint64_t matched = sfx_text_match(text, position, pivot, sfx_min(room, pivot_room));
    if (matched == shape->reach) {
        return (uint64_t)REACH << SIDE_SHIFT;
    }
    uint64_t length = sfx_min(room - matched, shape->symbols);
    uint64_t word = sfx_text_word(text, position + matched);
    bool above =
        (length > 0) & ((matched == pivot_room) | (word > sfx_text_word(text, pivot + matched)));
    uint64_t side = above ? UINT64_C(2) * REACH - matched : matched;
    return side << SIDE_SHIFT | (word & sfx_high_mask(length * text->bits)) >> (64 - SIDE_SHIFT) |
           length << ties->keys.position_bits;
}

SFX_INLINE uint64_t key_length(const sfx_ties *ties, const round_shape *shape, uint64_t key) {
    return (key >> ties->keys.position_bits) & shape->length_mask;
}

SFX_INLINE uint64_t key_matched(const round_shape *shape, uint64_t key) {
    uint64_t side = key >> SIDE_SHIFT;
    return sfx_min(sfx_min(side, UINT64_C(2) * REACH - side), shape->reach);
}

/* The symbols that two sorted keys show to be shared. */
SFX_INLINE uint64_t key_lcp(const sfx_ties *ties, const round_shape *shape, uint64_t a,
                            uint64_t b) {
    uint64_t matched = sfx_min(key_matched(shape, a), key_matched(shape, b));
    uint64_t agreeing = sfx_leading_zeros((a ^ b) << (64 - SIDE_SHIFT) | 1);
    uint64_t more = sfx_min(sfx_text_symbols_in(&ties->text, agreeing), key_length(ties, shape, a));
    return matched + ((a ^ b) >> SIDE_SHIFT == 0 ? more : 0);
}

/* The two lines that a round can read of DNA. */
SFX_INLINE void prefetch_text(sfx_ties *ties, uint64_t record, uint64_t depth) {
    enum { ROUND_BYTES = REACH / 4 + 4 };
    const uint8_t *address =
        sfx_text_address(&ties->text, sfx_record_position(&ties->keys, record) + depth);
    sfx_prefetch_pair(&ties->prefetcher, address, address + ROUND_BYTES);
}

SFX_INLINE void sort_around_pivot(sfx_ties *ties, const round_shape *shape, sfx_group group,
                                  uint64_t depth) {
    uint64_t pivot = sfx_record_position(&ties->keys, group.records[group.count / 2]) + depth;
    uint64_t pivot_room = sfx_text_room_for(&ties->text, pivot, shape->reach);
    /* Members that match all the way stay in the middle, and need no sorting among themselves. */
    uint64_t unsorted = 0;
    for (uint64_t i = 0; i < group.count; i++) {
        if (i + SFX_TIE_PREFETCHED < group.count) {
            prefetch_text(ties, group.records[i + SFX_TIE_PREFETCHED], depth);
        }
        uint64_t position = sfx_record_position(&ties->keys, group.records[i]);
        uint64_t key = pivot_key(ties, shape, position + depth, pivot, pivot_room);
        unsorted += key >> SIDE_SHIFT != REACH;
        group.records[i] = key | position;
    }
    if (unsorted > 0) {
        sfx_sort_words(group.records, group.count, ties->keys.position_bits, &ties->scratch);
    }
}

/* Suffixes that are equal up to their terminators go by position. */
static void finish_ended(const sfx_ties *ties, sfx_group group, uint64_t length) {
    sfx_sort_words(group.records, group.count, 0, &ties->scratch);
    for (uint64_t i = 0; i < group.count; i++) {
        group.records[i] =
            sfx_finished_record(&ties->keys, group.records[i], i == 0 ? group.lcp_before : length);
    }
}

SFX_INLINE void resolve_pair(sfx_ties *ties, sfx_group pair, uint64_t depth) {
    const sfx_text *text = &ties->text;
    uint64_t a = sfx_record_position(&ties->keys, pair.records[0]);
    uint64_t b = sfx_record_position(&ties->keys, pair.records[1]);
    uint64_t room_a = sfx_text_room_for(text, a, ties->depth);
    uint64_t room_b = sfx_text_room_for(text, b, ties->depth);
    uint64_t limit = sfx_min(room_a, room_b);
    uint64_t lcp = depth + sfx_text_match(text, a + depth, b + depth, limit - depth);
    if (lcp == ties->depth) {
        sfx_deep_ties_add(ties, pair);
        return;
    }
    bool in_order = lcp < limit        ? sfx_text_word(text, a + lcp) < sfx_text_word(text, b + lcp)
                    : room_a == room_b ? a < b
                                       : room_a < room_b;
    pair.records[0] = sfx_finished_record(&ties->keys, in_order ? a : b, pair.lcp_before);
    pair.records[1] = sfx_finished_record(&ties->keys, in_order ? b : a, lcp);
}

/* Orders a group that shares `depth` symbols. */
SFX_HOT static void resolve(sfx_ties *ties, sfx_group group, uint64_t depth) {
    if (depth >= ties->depth) {
        sfx_deep_ties_add(ties, group);
        return;
    }
    if (group.count == 2) {
        resolve_pair(ties, group, depth);
        return;
    }
    round_shape shape = shape_of_round(ties, depth);
    sort_around_pivot(ties, &shape, group, depth);
    uint64_t *end = group.records + group.count;
    for (sfx_group run = group; run.records < end; run.records += run.count) {
        uint64_t key = run.records[0];
        uint64_t *next = run.records + 1;
        while (next < end && (*next ^ key) >> ties->keys.position_bits == 0) {
            next++;
        }
        run.count = (uint64_t)(next - run.records);
        uint64_t length = key_length(ties, &shape, key);
        uint64_t shared = depth + key_matched(&shape, key) + length;
        if (run.count == 1) {
            run.records[0] = sfx_finished_record(&ties->keys, key, run.lcp_before);
        } else if (length == shape.symbols || key >> SIDE_SHIFT == REACH) {
            resolve(ties, run, shared);
        } else {
            finish_ended(ties, run, shared);
        }
        run.lcp_before = next < end ? depth + key_lcp(ties, &shape, key, *next) : 0;
    }
}

static void serve(sfx_ties *ties, uint64_t lookahead) {
    for (sfx_group group; sfx_queue_take(&ties->awaiting_text, lookahead, &group);) {
        resolve(ties, group, ties->keys.symbols);
    }
}

void sfx_ties_add(sfx_ties *ties, sfx_group group) {
    for (uint64_t i = 0; i < sfx_min(group.count, SFX_TIE_PREFETCHED); i++) {
        prefetch_text(ties, group.records[i], ties->keys.symbols);
    }
    sfx_queue_add(&ties->awaiting_text, group);
    serve(ties, SFX_TIE_LOOKAHEAD);
}

void sfx_ties_flush(sfx_ties *ties) {
    sfx_prefetch_flush(&ties->prefetcher);
    serve(ties, 0);
    sfx_deep_ties_flush(ties);
}
