/* Each loop here is short and has no branch that the text decides, so that the processor overlaps
 * many members' cache misses. */
#include "build/sampled/buckets/pivot.h"

#include "io/base/machine.h"

SFX_INLINE void prefetch_member(const sfx_text *text, uint64_t start) {
    sfx_prefetch_codes(text, start);
    sfx_text_prefetch_room(text, start);
}

SFX_INLINE void read_members(const sfx_round *round, sfx_members *restrict members) {
    const sfx_text *text = &round->text;
    uint64_t count = members->count;
    uint64_t ahead = sfx_min(sfx_machine_lookahead(), count);
    for (uint64_t i = 0; i < ahead; i++) {
        prefetch_member(text, members->starts[i]);
    }
    for (uint64_t i = 0; i < count; i++) {
        if (i + ahead < count) {
            prefetch_member(text, members->starts[i + ahead]);
        }
        sfx_copy_codes(&members->codes[i], text, members->starts[i]);
        members->rooms[i] = (uint8_t)sfx_text_room_for(text, members->starts[i],
                                                       round->most_reach + round->symbols);
        members->keys[i] = (uint64_t)SFX_MIDDLE_SIDE << SFX_SIDE_SHIFT;
    }
}

SFX_HOT void sfx_read_members(sfx_round round, sfx_members *members) {
    /* Copies of the loop in which the width is a constant. */
    if (round.text.bits == 2) {
        round.text.bits = 2;
        read_members(&round, members);
    } else if (round.text.bits == 8) {
        round.text.bits = 8;
        read_members(&round, members);
    } else {
        read_members(&round, members);
    }
}

SFX_INLINE uint64_t key_after_match(const sfx_round *round, const sfx_members *members, uint64_t i,
                                    uint64_t matched) {
    const sfx_text *text = &round->text;
    uint64_t pivot = members->pivots[i];
    uint64_t length = sfx_min(members->rooms[i] - matched, round->symbols);
    uint64_t word = sfx_text_word(text, members->starts[i] + matched);
    uint64_t pivot_word = sfx_text_word(text, members->starts[pivot] + matched);
    uint64_t above = (matched == members->rooms[pivot]) | (word > pivot_word);
    uint64_t side = SFX_LEAST_SIDE + matched + above * 2 * (SFX_MOST_REACH - matched);
    return side << SFX_SIDE_SHIFT |
           (word & sfx_high_mask(length * text->bits)) >> (64 - SFX_SIDE_SHIFT) |
           length << round->low_bit;
}

/* A suffix that ends within the reach, and agrees with its pivot until then, is below it. That
 * holds for the pivot itself. */
SFX_INLINE void mark_ends(const sfx_round *round, sfx_members *members) {
    for (uint64_t i = 0, count = members->count; i < count; i++) {
        uint64_t room = members->rooms[i];
        uint64_t key = room == 0
                           ? members->starts[i] << round->low_bit & -(uint64_t)round->numbers_ended
                           : (SFX_LEAST_SIDE + room) << SFX_SIDE_SHIFT;
        members->keys[i] =
            room < sfx_round_reach(round, members->depths[i]) ? key : members->keys[i];
    }
}

SFX_INLINE void compare(const sfx_round *round, sfx_members *restrict members) {
    uint16_t parted[SFX_MAX_MEMBERS_AT_ONCE];
    uint8_t matches[SFX_MAX_MEMBERS_AT_ONCE];
    uint64_t listed = 0;
    for (uint64_t k = 0, followers = members->follower_count; k < followers; k++) {
        uint64_t i = members->followers[k];
        uint64_t pivot = members->pivots[i];
        uint64_t room = members->rooms[i];
        uint64_t matched = sfx_min(
            sfx_codes_differ(&round->text, &members->codes[i], &members->codes[pivot]).shared,
            members->rooms[pivot]);
        parted[listed] = (uint16_t)i;
        matches[listed] = (uint8_t)matched;
        listed += matched < sfx_min(room, sfx_round_reach(round, members->depths[i]));
    }
    uint8_t least_room = UINT8_MAX;
    for (uint64_t i = 0, count = members->count; i < count; i++) {
        least_room = members->rooms[i] < least_room ? members->rooms[i] : least_room;
    }
    if (least_room < round->most_reach) {
        mark_ends(round, members);
    }
    for (uint64_t k = 0; k < listed; k++) {
        members->keys[parted[k]] = key_after_match(round, members, parted[k], matches[k]);
    }
}

SFX_HOT void sfx_compare_with_pivots(sfx_round round, sfx_members *members) {
    /* Copies of the loops in which the width is a constant. */
    if (round.text.bits == 2) {
        round.text.bits = 2;
        compare(&round, members);
    } else if (round.text.bits == 8) {
        round.text.bits = 8;
        compare(&round, members);
    } else {
        compare(&round, members);
    }
}
