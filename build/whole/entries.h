/* What is kept of the suffixes that the seed leaves tied, and of the settled ones that they need.
 *
 * For doubling, entries are sorted by position modulo the reach, and then by position, after
 * Dementiev, Kärkkäinen, Mehnert and Sanders. So the suffix that decides a tied one's next round is
 * the next entry. Otherwise they are in text order, and say which are marked (branches.c). */
#ifndef SFX_BUILD_WHOLE_ENTRIES_H
#define SFX_BUILD_WHOLE_ENTRIES_H

#include "build/whole/path.h"
#include "io/text/text.h"

/* `rank` is that at which the suffix's group begins. A settled suffix has no tag. */
typedef struct {
    uint64_t key, rank, tag;
} sfx_entry;

/* A suffix that was tied after the seed, with its final rank. */
typedef struct {
    uint64_t rank, position, tag;
} sfx_settled;

/* A tag is never 0. It holds the symbol before the suffix, and whether its group *leads*: begins
 * where its group after the seed did. A row that leads has its LCP from the seed. */
SFX_INLINE uint64_t sfx_make_tag(uint64_t preceding) {
    return 2 * (preceding + 1) + 1;
}

SFX_INLINE uint64_t sfx_tag_preceding(uint64_t tag) {
    return tag / 2 - 1;
}

SFX_INLINE bool sfx_tag_leads(uint64_t tag) {
    return tag % 2 == 1;
}

SFX_INLINE uint64_t sfx_tag_after_split(uint64_t tag, bool is_first_part) {
    return tag & (UINT64_MAX - 1 + is_first_part);
}

static inline uint64_t sfx_greatest_tag(const sfx_facts *facts) {
    sfx_text shape = sfx_text_shape(facts);
    return sfx_make_tag(sfx_text_code_count(&shape));
}

SFX_INLINE uint64_t sfx_marked_key(uint64_t position, bool is_marked) {
    return 2 * position + is_marked;
}

SFX_INLINE uint64_t sfx_marked_position(uint64_t key) {
    return key / 2;
}

SFX_INLINE bool sfx_key_is_marked(uint64_t key) {
    return key % 2 == 1;
}

/* Turns row * `columns` + column into column * `rows` + row. */
typedef struct {
    uint64_t rows;
    uint64_t columns;
    uint64_t reciprocal; /* of the columns */
} sfx_transposition;

static inline sfx_transposition sfx_keys_of_positions(uint64_t length, uint64_t reach) {
    uint64_t columns = sfx_max(sfx_min(reach, length), 1);
    return (sfx_transposition){sfx_ceil_div(length, columns), columns, UINT64_MAX / columns};
}

static inline sfx_transposition sfx_positions_of_keys(uint64_t length, uint64_t reach) {
    sfx_transposition keys = sfx_keys_of_positions(length, reach);
    return (sfx_transposition){keys.columns, keys.rows, UINT64_MAX / sfx_max(keys.rows, 1)};
}

SFX_INLINE uint64_t sfx_transpose(const sfx_transposition *how, uint64_t value) {
    uint64_t row = (uint64_t)((sfx_uint128)value * how->reciprocal >> 64);
    row += value - row * how->columns >= how->columns;
    return (value - row * how->columns) * how->rows + row;
}

/* Opens a sorter for at most `count` entries of a reach. Close it even if this fails. */
static inline bool sfx_entries_open(sfx_whole *whole, sfx_sorter *entries, uint64_t reach,
                                    uint64_t count, uint64_t memory) {
    const sfx_facts *facts = &whole->settings->facts;
    sfx_transposition keys = sfx_keys_of_positions(facts->suffixes, reach);
    uint64_t key_count = reach == 0 ? 2 * facts->suffixes : keys.rows * keys.columns;
    sfx_entry limits = {key_count - 1, facts->suffixes - 1, sfx_greatest_tag(facts)};
    return SFX_SORTER_OPEN(entries, &whole->space, &limits,
                           ((sfx_sorter_plan){1, count, memory, .kept = true}));
}

/* The entry before a slice, which before the first is a settled one. */
SFX_INLINE sfx_entry sfx_entry_before(const sfx_tuples *slice) {
    sfx_entry before;
    SFX_GET(slice, -1, &before);
    return slice->first == 0 ? (sfx_entry){0} : before;
}

/* Opens a filling of the settled suffixes. */
SFX_MUST_USE bool sfx_begin_settling(sfx_whole *whole, uint64_t memory);

/* Both use up the entries. The first does one round, and the second settles all. */
SFX_MUST_USE bool sfx_double_reach(sfx_whole *whole);
SFX_MUST_USE bool sfx_rank_by_branches(sfx_whole *whole);

#endif
