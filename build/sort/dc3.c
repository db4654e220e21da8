/* The suffixes at positions 1 and 2 modulo 3 are named by their first three symbols, and ranked by
 * recursion on those names. Those at 0 are sorted by a symbol and such a rank. Any two suffixes
 * then compare by at most two symbols and a rank, so one merge finishes. Each level has two thirds
 * of the length of the one above. Within this file symbols and ranks count from 1, and 0 is past
 * the end. */
#include "build/sort/dc3.h"

#include "build/sort/tuples/sorter.h"

typedef struct {
    uint64_t first, second, third, slot;
} triple;

typedef struct {
    uint64_t index, name;
} named;

typedef struct {
    uint64_t first, rank_after, second, rank_two_after, index;
} unsampled;

/* `later_rank` is that of the next sampled suffix. */
typedef struct {
    uint64_t rank, first, second, later_rank, index;
} sampled;

/* Reads part of a string. */
typedef struct {
    sfx_cursor cursor;
    uint64_t bytes;
    uint64_t left;
} reader;

/* The last name that the merge gave out, and how many suffixes had it before. */
typedef struct {
    uint64_t name;
    uint64_t taken;
} namer;

bool sfx_name_string_open(sfx_name_string *string, const sfx_workspace *space, uint64_t most_names,
                          uint64_t limit) {
    *string = (sfx_name_string){.limit = limit};
    return sfx_workspace_spool(space, &string->spool, most_names * sfx_bytes_for(limit));
}

uint64_t sfx_dc3_scratch(uint64_t length, uint64_t limit) {
    /* The strings of all levels, and the tuples of the largest merge. */
    return (length + 64) * (3 * sfx_bytes_for(limit) + sfx_record_bytes(limit + 1, 5, 0));
}

static bool open_reader(reader *self, const sfx_workspace *space, const sfx_name_string *string,
                        uint64_t begin, uint64_t end) {
    self->bytes = sfx_bytes_for(string->limit);
    self->left = end - begin;
    return sfx_workspace_cursor(space, &self->cursor, &string->spool, begin * self->bytes);
}

SFX_INLINE uint64_t next_symbol(reader *self) {
    if (self->left == 0) {
        return 0;
    }
    self->left--;
    return sfx_cursor_get_short(&self->cursor, self->bytes) + 1;
}

/* The reduced string has the positions at 1, and then those at 2. The first part always ends in a
 * triple that reaches past the end, if need be an empty one, so no comparison crosses over. */
static uint64_t first_part(uint64_t length) {
    return (length + 2) / 3;
}

static uint64_t reduced_length(uint64_t length) {
    return first_part(length) + length / 3;
}

SFX_HOT static void push_triples(sfx_sorter *triples, reader *symbols, uint64_t length) {
    next_symbol(symbols);
    uint64_t one = next_symbol(symbols);
    uint64_t two = next_symbol(symbols);
    for (uint64_t step = 0; step < first_part(length); step++) {
        uint64_t three = next_symbol(symbols);
        uint64_t four = next_symbol(symbols);
        SFX_PUSH(triples, (&(triple){one, two, three, step}));
        if (step < length / 3) {
            SFX_PUSH(triples, (&(triple){two, three, four, first_part(length) + step}));
        }
        one = four;
        two = next_symbol(symbols);
    }
}

/* Returns whether any two triples are equal. */
SFX_HOT static bool name_triples(sfx_sorter *triples, sfx_sorter *names) {
    bool any_equal = false;
    triple group = {.first = UINT64_MAX};
    uint64_t name = 0;
    uint64_t place = 0;
    for (triple next; SFX_POP(triples, &next); place++) {
        bool equal = (next.first == group.first) & (next.second == group.second) &
                     (next.third == group.third);
        any_equal |= equal;
        name = equal ? name : place;
        group = next;
        SFX_PUSH(names, (&(named){next.slot, name}));
    }
    return any_equal;
}

/* Opens `string`, and fills it from a sorter of `length` names. */
SFX_HOT static bool write_names(sfx_sorter *names, sfx_name_string *string, uint64_t length,
                                uint64_t limit) {
    if (!sfx_name_string_open(string, names->space, length, limit)) {
        return false;
    }
    for (named next; SFX_POP(names, &next);) {
        sfx_name_string_put(string, next.name);
    }
    return sfx_ok(names->space->job);
}

/* Opens `reduced`, and fills it with the ranks of the sampled suffixes. */
static bool rank_sampled(sfx_workspace *space, const sfx_name_string *string,
                         sfx_name_string *reduced) {
    uint64_t count = reduced_length(string->length);
    uint64_t top = string->limit + 1;
    uint64_t share = sfx_workspace_share(space, 2);
    reader symbols = {0};
    sfx_sorter triples = {0};
    sfx_sorter names = {0};
    bool any_equal = false;
    if (open_reader(&symbols, space, string, 0, string->length) &&
        SFX_SORTER_OPEN(&triples, space, (&(triple){top, top, top, count}),
                        ((sfx_sorter_size){3, count, share})) &&
        SFX_SORTER_OPEN(&names, space, (&(named){count, count}),
                        ((sfx_sorter_size){1, count, share}))) {
        push_triples(&triples, &symbols, string->length);
        any_equal = name_triples(&triples, &names);
    }
    sfx_cursor_close(&symbols.cursor);
    sfx_sorter_close(&triples);
    bool named_all = sfx_ok(space->job) && write_names(&names, reduced, count, count);
    sfx_sorter_close(&names);
    return named_all && (!any_equal || sfx_dc3(space, reduced));
}

typedef struct {
    sfx_sorter unsampled;
    sfx_sorter sampled;
    sfx_sorter ranks;
} merge;

SFX_HOT static void push_suffixes(merge *self, reader *symbols, reader *at_one, reader *at_two,
                                  uint64_t length) {
    uint64_t zero = next_symbol(symbols);
    uint64_t rank_one = next_symbol(at_one);
    for (uint64_t index = 0; index < length; index += 3) {
        uint64_t one = next_symbol(symbols);
        uint64_t two = next_symbol(symbols);
        uint64_t three = next_symbol(symbols);
        uint64_t rank_two = next_symbol(at_two);
        uint64_t rank_four = next_symbol(at_one);
        SFX_PUSH(&self->unsampled, (&(unsampled){zero, rank_one, one, rank_two, index}));
        if (index + 1 < length) {
            SFX_PUSH(&self->sampled, (&(sampled){rank_one, one, 0, rank_two, index + 1}));
        }
        if (index + 2 < length) {
            SFX_PUSH(&self->sampled, (&(sampled){rank_two, two, three, rank_four, index + 2}));
        }
        zero = three;
        rank_one = rank_four;
    }
}

static bool fill_merge(merge *self, sfx_workspace *space, const sfx_name_string *string,
                       const sfx_name_string *reduced) {
    uint64_t length = string->length;
    uint64_t top = string->limit + 1;
    uint64_t ranks = reduced->length + 1;
    uint64_t share = sfx_workspace_share(space, 4);
    reader readers[3] = {0};
    if (SFX_SORTER_OPEN(&self->unsampled, space, (&(unsampled){top, ranks, top, ranks, length}),
                        ((sfx_sorter_size){2, first_part(length), share})) &&
        SFX_SORTER_OPEN(&self->sampled, space, (&(sampled){ranks, top, top, ranks, length}),
                        ((sfx_sorter_size){1, reduced->length, 2 * share})) &&
        SFX_SORTER_OPEN(&self->ranks, space, (&(named){length, string->limit}),
                        ((sfx_sorter_size){1, length, share})) &&
        open_reader(&readers[0], space, string, 0, length) &&
        open_reader(&readers[1], space, reduced, 0, first_part(length)) &&
        open_reader(&readers[2], space, reduced, first_part(length), reduced->length)) {
        push_suffixes(self, &readers[0], &readers[1], &readers[2], length);
    }
    for (size_t i = 0; i < SFX_COUNT_OF(readers); i++) {
        sfx_cursor_close(&readers[i].cursor);
    }
    return sfx_ok(space->job);
}

SFX_INLINE bool comes_first(const unsampled *a, const sampled *b) {
    if (a->first != b->first) {
        return a->first < b->first;
    }
    if (b->index % 3 == 1) {
        return a->rank_after < b->later_rank;
    }
    return a->second != b->second ? a->second < b->second : a->rank_two_after < b->later_rank;
}

/* A suffix's rank is its name, plus the number of suffixes with that name before it. */
SFX_INLINE void push_rank(sfx_sorter *ranks, namer *last, uint64_t symbol, uint64_t index) {
    last->taken = symbol == last->name ? last->taken + 1 : 0;
    last->name = symbol;
    SFX_PUSH(ranks, (&(named){index, symbol - 1 + last->taken}));
}

SFX_HOT static void merge_suffixes(merge *self) {
    unsampled a = {0};
    sampled b = {0};
    bool have_a = SFX_POP(&self->unsampled, &a);
    bool have_b = SFX_POP(&self->sampled, &b);
    for (namer last = {0}; have_a || have_b;) {
        if (have_a && (!have_b || comes_first(&a, &b))) {
            push_rank(&self->ranks, &last, a.first, a.index);
            have_a = SFX_POP(&self->unsampled, &a);
        } else {
            push_rank(&self->ranks, &last, b.first, b.index);
            have_b = SFX_POP(&self->sampled, &b);
        }
    }
}

bool sfx_dc3(sfx_workspace *space, sfx_name_string *string) {
    sfx_name_string reduced = {0};
    merge self = {0};
    bool ok = rank_sampled(space, string, &reduced) && fill_merge(&self, space, string, &reduced);
    sfx_spool_close(&reduced.spool);
    sfx_spool_close(&string->spool);
    if (ok) {
        merge_suffixes(&self);
    }
    sfx_sorter_close(&self.unsampled);
    sfx_sorter_close(&self.sampled);
    ok = sfx_ok(space->job) && write_names(&self.ranks, string, string->length, string->limit);
    sfx_sorter_close(&self.ranks);
    return ok;
}
