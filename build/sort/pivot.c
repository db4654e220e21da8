/* Each loop here is short and has no branch that the text decides, so that the processor overlaps
 * many members' cache misses. */
#include "build/sort/pivot.h"

#include "io/base/machine.h"

#if defined(__x86_64__)
#include <emmintrin.h>
#endif

typedef uint64_t stretch __attribute__((vector_size(SFX_COMPARED_BYTES)));

/* Copies the codes from `position` on, moved to the start of a byte. */
SFX_INLINE void copy_codes(uint64_t *to, const sfx_text *text, uint64_t position) {
    uint64_t shift = position * text->bits % 8;
    uint64_t high = UINT64_C(0x0101010101010101) * (uint8_t)(0xff << shift);
    stretch first;
    stretch second;
    memcpy(&first, sfx_text_address(text, position), sizeof first);
    memcpy(&second, sfx_text_address(text, position) + 1, sizeof second);
    first = ((first << shift) & high) | ((second >> (8 - shift)) & ~high);
    memcpy(to, &first, sizeof first);
}

/* The first bit in which two copies differ, or their last. */
SFX_INLINE uint64_t first_difference(const uint64_t *a, const uint64_t *b) {
#if defined(__x86_64__)
    const __m128i *halves[] = {(const void *)a, (const void *)b};
    uint32_t equal = (uint32_t)_mm_movemask_epi8(_mm_cmpeq_epi8(halves[0][0], halves[1][0])) |
                     (uint32_t)_mm_movemask_epi8(_mm_cmpeq_epi8(halves[0][1], halves[1][1])) << 16;
    uint64_t word = sfx_trailing_zeros(~equal | UINT32_C(1) << 31) / 8;
#else
    uint64_t in_one = a[0] == b[0];
    uint64_t in_two = in_one & (a[1] == b[1]);
    uint64_t word = in_one + in_two + (in_two & (a[2] == b[2]));
#endif
    return 64 * word + sfx_leading_zeros(__builtin_bswap64(a[word] ^ b[word]) | 1);
}

SFX_INLINE void find_mismatches(const sfx_round *round, sfx_members *restrict members) {
    const sfx_text *text = &round->text;
    uint64_t count = members->count;
    for (uint64_t i = 0; i < count; i++) {
        sfx_touch(sfx_text_address(text, members->starts[i]));
        sfx_touch(sfx_text_address(text, members->starts[i]) + SFX_COMPARED_BYTES);
    }
    for (uint64_t i = 0; i < count; i++) {
        copy_codes(members->codes[i], text, members->starts[i]);
    }
    for (uint64_t i = 0; i < count; i++) {
        members->rooms[i] = (uint8_t)sfx_text_room_for(text, members->starts[i],
                                                       round->most_reach + round->symbols);
        members->keys[i] = (uint64_t)SFX_MIDDLE_SIDE << SFX_SIDE_SHIFT;
    }
    for (uint64_t k = 0, followers = members->follower_count; k < followers; k++) {
        uint64_t i = members->followers[k];
        uint64_t bit = first_difference(members->codes[i], members->codes[members->pivots[i]]);
        members->matches[k] = (uint8_t)sfx_text_symbols_in(text, bit);
    }
}

SFX_INLINE uint64_t key_after_match(const sfx_round *round, const sfx_members *members, uint64_t i,
                                    uint64_t matched) {
    const sfx_text *text = &round->text;
    uint64_t pivot = members->pivots[i];
    uint64_t length = sfx_min(members->rooms[i] - matched, round->symbols);
    uint64_t word = sfx_text_word(text, members->starts[i] + matched);
    uint64_t pivot_word = sfx_text_word(text, members->starts[pivot] + matched);
    uint64_t above = (length > 0) & ((matched == members->rooms[pivot]) | (word > pivot_word));
    uint64_t side = SFX_LEAST_SIDE + matched + above * 2 * (SFX_MOST_REACH - matched);
    return side << SFX_SIDE_SHIFT |
           (word & sfx_high_mask(length * text->bits)) >> (64 - SFX_SIDE_SHIFT) |
           length << round->low_bit;
}

/* A pivot that ends within the reach gets the key of a follower that ends with it. */
SFX_INLINE void mark_ends(const sfx_round *round, sfx_members *members) {
    for (uint64_t i = 0; i < members->count; i++) {
        uint64_t room = members->rooms[i];
        if (room >= sfx_round_reach(round, members->depths[i])) {
            continue;
        }
        if (room == 0) {
            members->keys[i] = round->numbers_ended ? members->starts[i] << round->low_bit : 0;
        } else if (members->pivots[i] == i) {
            members->keys[i] = (SFX_LEAST_SIDE + room) << SFX_SIDE_SHIFT;
        }
    }
}

SFX_INLINE void compare(const sfx_round *round, sfx_members *restrict members) {
    find_mismatches(round, members);
    uint16_t parted[SFX_MAX_MEMBERS_AT_ONCE];
    uint8_t matches[SFX_MAX_MEMBERS_AT_ONCE];
    uint64_t listed = 0;
    bool some_end = false;
    for (uint64_t k = 0, followers = members->follower_count; k < followers; k++) {
        uint64_t i = members->followers[k];
        uint64_t room = sfx_min(members->rooms[i], members->rooms[members->pivots[i]]);
        uint64_t matched = sfx_min(members->matches[k], room);
        parted[listed] = (uint16_t)i;
        matches[listed] = (uint8_t)matched;
        listed += matched < sfx_round_reach(round, members->depths[i]);
        some_end |= room < round->most_reach;
    }
    for (uint64_t k = 0; k < listed; k++) {
        members->keys[parted[k]] = key_after_match(round, members, parted[k], matches[k]);
    }
    if (some_end) {
        mark_ends(round, members);
    }
}

SFX_HOT void sfx_compare_with_pivots(sfx_round round, sfx_members *members) {
    if (round.text.bits == 2) {
        /* A copy of the loops in which the width is a constant. */
        round.text.bits = 2;
        compare(&round, members);
    } else {
        compare(&round, members);
    }
}
