/* A round of breaking ties compares every member of a group with one of them, the pivot, and gives
 * it a key: on which side of the pivot it falls and after how many symbols, then the symbols from
 * there. So near-identical copies get through in one round, and diverged ones gain a key a round.
 *
 *   side (8 bits) | symbols | their number (4 bits) | `low_bit` bits for the caller */
#ifndef SFX_BUILD_BUCKETS_PIVOT_H
#define SFX_BUILD_BUCKETS_PIVOT_H

#include "io/text/codes.h"

/* A match of m symbols has side LEAST + m below the pivot, and 2 * MIDDLE - LEAST - m above it.
 * Sides under LEAST are for suffixes that have ended. */
enum {
    SFX_SIDE_SHIFT = 56,
    SFX_LENGTH_BITS = 4,
    SFX_LEAST_SIDE = 16,
    SFX_MOST_REACH = 119,
    SFX_MIDDLE_SIDE = SFX_LEAST_SIDE + SFX_MOST_REACH,
    SFX_MEMBER_BITS = 9,
    SFX_MAX_MEMBERS_AT_ONCE = 1 << SFX_MEMBER_BITS
};

typedef struct {
    sfx_text text;
    uint64_t low_bit;
    uint64_t symbols; /* in a key */
    uint64_t most_reach;
    uint64_t end;       /* the depth at which comparing stops */
    bool numbers_ended; /* the key of a suffix that has ended is its position, and not 0 */
} sfx_round;

SFX_INLINE sfx_round sfx_make_round(const sfx_text *text, uint64_t low_bit, uint64_t end) {
    uint64_t symbols = sfx_text_symbols_in(text, SFX_SIDE_SHIFT - SFX_LENGTH_BITS - low_bit);
    return (sfx_round){*text,
                       low_bit,
                       sfx_min(symbols, sfx_low_mask(SFX_LENGTH_BITS)),
                       sfx_min(sfx_codes_reach(text), SFX_MOST_REACH),
                       end,
                       false};
}

/* The symbols that a round compares of a group that shares `depth`. */
SFX_INLINE uint64_t sfx_round_reach(const sfx_round *round, uint64_t depth) {
    return sfx_min(round->end - depth, round->most_reach);
}

/* Set the members up to `followers`. */
typedef struct {
    uint64_t count;
    uint64_t follower_count;
    uint64_t starts[SFX_MAX_MEMBERS_AT_ONCE]; /* a suffix's position, plus its depth */
    uint16_t depths[SFX_MAX_MEMBERS_AT_ONCE];
    uint16_t pivots[SFX_MAX_MEMBERS_AT_ONCE];
    uint16_t followers[SFX_MAX_MEMBERS_AT_ONCE]; /* the members that are no pivots */

    uint64_t keys[SFX_MAX_MEMBERS_AT_ONCE];
    uint8_t rooms[SFX_MAX_MEMBERS_AT_ONCE];
    sfx_codes codes[SFX_MAX_MEMBERS_AT_ONCE];
} sfx_members;

/* Fills in the rooms and the codes, and gives each member the key of its pivot. */
void sfx_read_members(sfx_round round, sfx_members *members);

/* Of one group, once they are read. */
SFX_INLINE void sfx_swap_members(sfx_members *members, uint64_t a, uint64_t b) {
    uint64_t start = members->starts[a];
    uint8_t room = members->rooms[a];
    sfx_codes codes = members->codes[a];
    members->starts[a] = members->starts[b];
    members->rooms[a] = members->rooms[b];
    members->codes[a] = members->codes[b];
    members->starts[b] = start;
    members->rooms[b] = room;
    members->codes[b] = codes;
}

/* Then gives the true key to those that part from their pivot, or end. */
void sfx_compare_with_pivots(sfx_round round, sfx_members *members);

SFX_INLINE bool sfx_key_is_middle(uint64_t key) {
    return key >> SFX_SIDE_SHIFT == SFX_MIDDLE_SIDE;
}

/* The symbols that two keys, in order, show to be shared. They may be equal. */
SFX_INLINE uint64_t sfx_keys_share(const sfx_round *round, uint64_t a, uint64_t b, uint64_t reach) {
    uint64_t side =
        sfx_min(a >> SFX_SIDE_SHIFT, UINT64_C(2) * SFX_MIDDLE_SIDE - (b >> SFX_SIDE_SHIFT));
    uint64_t length = (a >> round->low_bit) & sfx_low_mask(SFX_LENGTH_BITS);
    uint64_t agreeing = sfx_leading_zeros_to_51((a ^ b) << (64 - SFX_SIDE_SHIFT));
    uint64_t more = sfx_min(sfx_text_symbols_in(&round->text, agreeing), length);
    uint64_t shared =
        sfx_min(side - SFX_LEAST_SIDE, reach) + sfx_choose((a ^ b) >> SFX_SIDE_SHIFT == 0, more, 0);
    return sfx_choose(side < SFX_LEAST_SIDE, 0, shared);
}

#endif
