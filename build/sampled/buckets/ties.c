/* Most groups have two to a few dozen members, and a loop over one group would mispredict at every
 * turn. So many groups make a batch, and each step of a round is one loop over all its members,
 * without branches. The groups that a round leaves stay in the batch. */
#include "build/sampled/buckets/ties.h"

#include "build/sampled/buckets/deep_ties.h"
#include "build/sampled/buckets/large_ties.h"
#include "build/sampled/buckets/pivot.h"
#include "build/sort/words/radix.h"

/* A member's sorting word is its group's first member, its key, and then the member itself. */
enum {
    BATCH = SFX_MAX_MEMBERS_AT_ONCE,
    KEY_LOW_BIT = 20,
    RANK_SHIFT = KEY_LOW_BIT + SFX_LENGTH_BITS,
    LARGEST_GROUP = BATCH / 8,
    DEEP = 2 * SFX_TIED, /* in place of an LCP that the sample must give */
    FULL = BATCH - LARGEST_GROUP - 2,
};

/* A group's first member is its pivot. */
typedef struct {
    sfx_members members;
    uint64_t *places[BATCH]; /* of the records */
    /* Within a round. */
    uint64_t records[BATCH];
    uint16_t distances[BATCH]; /* to the next sampled position */
    uint64_t sorted[BATCH];
    uint16_t deep[BATCH]; /* members that share the sample's depth with another */
    uint16_t tied[BATCH];
    uint64_t deep_count;
    uint64_t tied_count;
    uint64_t furthest_mark;
} batch;

/* The end of a batch that is being filled. */
typedef struct {
    uint64_t count;
    uint64_t follower_count;
    uint64_t first;
    const uint64_t *last;
} filling;

/* Adds a tied record, and the one before it if that begins a group. */
SFX_INLINE void add_member(batch *self, filling *end, uint64_t *place) {
    bool begins = place - 1 != end->last;
    self->places[end->count] = place - 1;
    self->members.pivots[end->count] = (uint16_t)end->count;
    end->first = sfx_choose(begins, end->count, end->first);
    end->count += begins;
    self->places[end->count] = place;
    self->members.pivots[end->count] = (uint16_t)end->first;
    self->members.followers[end->follower_count++] = (uint16_t)end->count++;
    end->last = place;
}

SFX_INLINE void end_filling(batch *self, const filling *end) {
    self->members.count = end->count;
    self->members.follower_count = end->follower_count;
}

SFX_INLINE uint64_t key_of(uint64_t word) {
    return word >> SFX_MEMBER_BITS << (2 * SFX_MEMBER_BITS);
}

SFX_INLINE uint64_t rank_in(uint64_t word) {
    return (uint32_t)(key_of(word) >> RANK_SHIFT);
}

SFX_INLINE void read_records(batch *self, const sfx_ties *ties) {
    sfx_members *members = &self->members;
    for (uint64_t i = 0, count = members->count; i < count; i++) {
        const uint64_t *place = self->places[i];
        uint64_t depth = sfx_tied_depth(ties, place[members->pivots[i] == i]);
        self->records[i] = *place;
        members->depths[i] = (uint16_t)depth;
        members->starts[i] = sfx_record_position(&ties->keys, *place) + depth;
    }
}

/* Makes the member with the most room the pivot of each group. One that ends sooner would leave all
 * the others tied for another round. */
SFX_INLINE void choose_long_pivots(batch *self, const sfx_keys *keys) {
    sfx_members *members = &self->members;
    uint32_t longest[BATCH]; /* of each group, from 1 on: a room, and below it the member */
    uint64_t groups = 0;
    for (uint64_t i = 0, best = 0, count = members->count; i < count; i++) {
        uint64_t follows = members->pivots[i] != i;
        groups += 1 - follows;
        best = sfx_max(members->rooms[i] * (uint64_t)BATCH + i, best & -follows);
        longest[groups] = (uint32_t)best;
    }
    for (uint64_t group = 1; group <= groups; group++) {
        uint64_t member = longest[group] % BATCH;
        uint64_t pivot = members->pivots[member];
        uint64_t moved = sfx_record_with(keys, self->records[pivot] ^ self->records[member], 0);
        self->records[pivot] ^= moved;
        self->records[member] ^= moved;
        sfx_swap_members(members, pivot, member);
    }
}

SFX_INLINE void list_deep(batch *self, const sfx_round *round) {
    const sfx_members *members = &self->members;
    uint64_t listed = 0;
    for (uint64_t k = 0, count = members->follower_count; k < count; k++) {
        uint64_t i = members->followers[k];
        self->tied[listed] = (uint16_t)i;
        listed += sfx_key_is_middle(members->keys[i]) &
                  (members->depths[i] + round->most_reach >= round->end);
    }
    uint64_t count = 0;
    for (uint64_t k = 0, last_pivot = BATCH; k < listed; k++) {
        uint16_t pivot = members->pivots[self->tied[k]];
        self->deep[count] = pivot;
        count += pivot != last_pivot;
        self->deep[count++] = self->tied[k];
        last_pivot = pivot;
    }
    self->deep_count = count;
}

SFX_INLINE void add_ranks(batch *self, const sfx_ties *ties) {
    sfx_members *members = &self->members;
    uint64_t count = self->deep_count;
    uint64_t *positions = self->sorted;
    uint32_t ranks[BATCH];
    uint16_t distances[BATCH];
    for (uint64_t k = 0; k < count; k++) {
        positions[k] = sfx_record_position(&ties->keys, self->records[self->deep[k]]);
    }
    sfx_sample_next_ranks(ties->sample, positions, count, ranks, distances);
    self->furthest_mark = 0;
    for (uint64_t k = 0; k < count; k++) {
        self->furthest_mark = sfx_max(self->furthest_mark, distances[k]);
        self->distances[self->deep[k]] = distances[k];
        members->keys[self->deep[k]] |= (uint64_t)ranks[k] << RANK_SHIFT;
    }
}

SFX_INLINE void sort_members(batch *self, sfx_vector_level vector_level) {
    sfx_members *members = &self->members;
    for (uint64_t i = 0, count = members->count; i < count; i++) {
        members->keys[i] = (uint64_t)members->pivots[i] << (64 - SFX_MEMBER_BITS) |
                           members->keys[i] >> SFX_MEMBER_BITS | i;
    }
    sfx_sort_within_runs(members->keys, self->sorted, members->count, 64 - SFX_MEMBER_BITS,
                         SFX_MEMBER_BITS, vector_level);
}

/* Puts in `keys` what the sorted keys say of each member's LCP. */
SFX_INLINE void read_off_lcps(batch *self, const sfx_round *round) {
    sfx_members *members = &self->members;
    for (uint64_t i = 1, count = members->count; i < count; i++) {
        uint64_t before = key_of(self->sorted[i - 1]);
        uint64_t key = key_of(self->sorted[i]);
        uint64_t depth = members->depths[i];
        uint64_t shared = depth + sfx_keys_share(round, before, key, sfx_round_reach(round, depth));
        uint64_t is_deep =
            (uint64_t)sfx_key_is_middle(before) & sfx_key_is_middle(key) & (shared == round->end);
        members->keys[i] = is_deep != 0 ? DEEP : shared + (before == key ? SFX_TIED : 0);
    }
}

/* Writes the members back in order, and lists those whose LCP is not final. */
SFX_INLINE void write_records(batch *self, const sfx_keys *keys) {
    const sfx_members *members = &self->members;
    for (uint64_t i = 0, count = members->count; i < count; i++) {
        *self->places[i] = sfx_record_with(keys, self->records[self->sorted[i] % BATCH],
                                           sfx_record_lcp(keys, self->records[i]));
    }
    uint64_t deep_count = 0;
    uint64_t tied_count = 0;
    for (uint64_t k = 0, count = members->follower_count; k < count; k++) {
        uint16_t i = members->followers[k];
        uint64_t lcp = members->keys[i];
        *self->places[i] = sfx_record_with(keys, *self->places[i], lcp);
        self->deep[deep_count] = self->tied[tied_count] = i;
        deep_count += lcp / DEEP;
        tied_count += lcp / SFX_TIED % 2;
    }
    self->deep_count = deep_count;
    self->tied_count = tied_count;
}

SFX_INLINE void write_deep_lcps(const batch *self, const sfx_ties *ties) {
    uint64_t count = self->deep_count;
    for (uint64_t k = 0; ties->sample != NULL && k < count; k++) {
        __builtin_prefetch(&ties->sample->lcps[0][rank_in(self->sorted[self->deep[k]])]);
    }
    for (uint64_t k = 0; k < count; k++) {
        const uint64_t *word = &self->sorted[self->deep[k]];
        uint64_t *place = self->places[self->deep[k]];
        uint64_t lcp = ties->sample == NULL ? ties->keys.lcp_cap
                                            : sfx_deep_lcp(ties, self->distances[*word % BATCH],
                                                           rank_in(word[-1]), rank_in(*word));
        *place = sfx_record_with(&ties->keys, *place, lcp);
    }
}

/* The ranks alone have not ordered the deep groups that go on into runs. */
static void finish_runs(const batch *self, const sfx_ties *ties) {
    for (uint64_t k = 0, size; k < self->deep_count; k += size) {
        uint64_t second = self->deep[k];
        for (size = 1; k + size < self->deep_count && self->deep[k + size] == second + size;) {
            size++;
        }
        if (self->distances[self->sorted[second] % BATCH] > ties->sample->marks.window) {
            sfx_finish_deep_tie(ties, self->places[second] - 1, size + 1);
        }
    }
}

SFX_INLINE void run_round_on(batch *self, const sfx_ties *ties) {
    sfx_round round = sfx_make_round(&ties->text, KEY_LOW_BIT, ties->depth);
    round.numbers_ended = true;
    read_records(self, ties);
    sfx_read_members(round, &self->members);
    if (sfx_text_has_short_segments(&ties->text)) {
        choose_long_pivots(self, &ties->keys);
    }
    sfx_compare_with_pivots(round, &self->members);
    if (ties->sample != NULL) {
        list_deep(self, &round);
        add_ranks(self, ties);
    }
    sort_members(self, ties->keys.vector_level);
    read_off_lcps(self, &round);
    write_records(self, &ties->keys);
    write_deep_lcps(self, ties);
    if (ties->sample != NULL && self->furthest_mark > ties->sample->marks.window) {
        finish_runs(self, ties);
    }
    /* A group's new place in the batch is never after its old one. */
    filling end = {0};
    for (uint64_t k = 0; k < self->tied_count; k++) {
        add_member(self, &end, self->places[self->tied[k]]);
    }
    end_filling(self, &end);
}

SFX_HOT static void run_round(batch *self, const sfx_ties *given) {
    sfx_ties ties = *given;
    /* Copies of the loops in which the width is a constant. */
    if (ties.text.bits == 2) {
        ties.text.bits = 2;
        run_round_on(self, &ties);
    } else if (ties.text.bits == 8) {
        ties.text.bits = 8;
        run_round_on(self, &ties);
    } else {
        run_round_on(self, &ties);
    }
}

/* A bit for each of up to 64 records that has `flag` set. */
SFX_INLINE uint64_t flagged_records(const uint64_t *records, uint64_t count, uint64_t flag) {
    uint64_t bits = 0;
    for (uint64_t i = 0; i < count; i++) {
        bits |= (uint64_t)((records[i] & flag) != 0) << i;
    }
    return bits;
}

/* Adds the groups from `place` on, until one is too large or the batch is full. Returns where the
 * next group begins, or `stop`. */
SFX_HOT static uint64_t *fill(batch *self, const sfx_keys *keys, uint64_t *place, uint64_t *stop) {
    uint64_t flag = (uint64_t)SFX_TIED << keys->position_bits;
    filling end = {.count = self->members.count, .follower_count = self->members.follower_count};
    for (; place < stop; place += 64) {
        uint64_t tied = stop - place >= 64 ? flagged_records(place, 64, flag)
                                           : flagged_records(place, (uint64_t)(stop - place), flag);
        for (; tied != 0; tied &= tied - 1) {
            add_member(self, &end, place + sfx_trailing_zeros(tied));
            if (__builtin_expect((end.first > FULL) | (end.count - end.first > LARGEST_GROUP), 0)) {
                end.follower_count -= end.count - end.first - 1;
                end.count = end.first;
                end_filling(self, &end);
                return self->places[end.first];
            }
        }
    }
    end_filling(self, &end);
    return stop;
}

void sfx_break_ties(const sfx_ties *ties, uint64_t *records, uint64_t count) {
    batch self;
    end_filling(&self, &(filling){0});
    uint64_t *stop = records + count;
    for (uint64_t *place = records; (place = fill(&self, &ties->keys, place, stop)) < stop;) {
        if (self.members.count > FULL) {
            run_round(&self, ties);
            continue;
        }
        uint64_t size = 1;
        while (place + size < stop && sfx_record_is_tied(&ties->keys, place[size])) {
            size++;
        }
        place += sfx_break_large_tie(ties, place, size) ? size : 0;
    }
    while (self.members.count > 0) {
        run_round(&self, ties);
    }
}
