/* Sorts any number of tuples on all threads of all members, within a share of the memory. Any task
 * pushes tuples, in one filling or several. Then they are scanned in order, a slice to a task: each
 * member gets a range of the partitions, and loads one after another.
 *
 * A tuple is a structure of two to five uint64_t, sorted by its leading members; no two may be
 * equal in all members. Tuples with equal first members go to the same member of the team. Failures
 * stick to the job. */
#ifndef SFX_BUILD_TUPLES_SORTER_H
#define SFX_BUILD_TUPLES_SORTER_H

#include "build/sort/tuples/deposit.h"

typedef struct {
    size_t keys;     /* the members that are sorted by */
    uint64_t count;  /* at most this many will be pushed, by all members together */
    uint64_t memory; /* while it is filled */
    uint64_t load;   /* the memory while it is scanned; 0 for sfx_workspace_load */
    bool kept;       /* scanning leaves its files */
    sfx_spread spread;
} sfx_sorter_plan;

/* Some of the tuples, in order. The one before them and the one after can be read too, where there
 * is one; beyond their keys, these two may be of any tuple with those keys. */
typedef struct {
    const uint64_t *records;
    uint64_t count;
    uint64_t first; /* the number of tuples before them, on all members */
    bool is_last;
    sfx_fields fields;
} sfx_tuples;

/* All zeros is a closed sorter. */
typedef struct {
    sfx_workspace *space;
    sfx_partitions *partitions; /* the innermost set */
    sfx_deposit *deposit;       /* while it is filled */
    uint64_t expected;
    uint64_t load_memory;

    /* While it is scanned. */
    bool scanning;
    uint64_t total;
    sfx_span own;      /* this member's tuples */
    uint64_t *memory;  /* for a load, and a record on each side */
    uint64_t capacity; /* of a load */
    sfx_tuples load;
    uint64_t last[SFX_MAX_WORDS];          /* the record before the next load */
    uint64_t group_starts[SFX_MAX_FIELDS]; /* of the record before this one, by number of keys */
    uint64_t popped;                       /* of this load */
} sfx_sorter;

#define SFX_FIELDS_IN(tuple) (sizeof *(tuple) / sizeof(uint64_t))

/* Opens a sorter and its first filling. `limits` points to a tuple of the members' greatest values.
 * Close the sorter even if it fails. */
#define SFX_SORTER_OPEN(sorter, space, limits, plan)                                               \
    sfx_sorter_open(sorter, space, limits, SFX_FIELDS_IN(limits), plan)
SFX_MUST_USE bool sfx_sorter_open(sfx_sorter *sorter, sfx_workspace *space, const void *limits,
                                  size_t fields, sfx_sorter_plan plan);
void sfx_sorter_close(sfx_sorter *sorter);

/* Ends a filling, and begins another. */
SFX_MUST_USE bool sfx_sorter_seal(sfx_sorter *sorter);
SFX_MUST_USE bool sfx_sorter_reopen(sfx_sorter *sorter, uint64_t memory);

/* Of the sealed fillings, until it is scanned. */
static inline uint64_t sfx_sorter_count(const sfx_sorter *sorter) {
    return sorter->partitions->total;
}

static inline sfx_feed sfx_sorter_feed(const sfx_sorter *sorter, uint64_t thread) {
    return sfx_deposit_feed(sorter->deposit, thread);
}

/* The first does not branch on `wanted`. */
#define SFX_PUSH_IF(wanted, feed, tuple) sfx_push_if(wanted, feed, tuple, SFX_FIELDS_IN(tuple))
#define SFX_PUSH(feed, tuple) SFX_PUSH_IF(true, feed, tuple)
SFX_INLINE void sfx_push_if(bool wanted, const sfx_feed *feed, const void *tuple, size_t fields) {
    uint64_t values[SFX_MAX_FIELDS];
    memcpy(values, tuple, fields * sizeof *values);
    uint64_t i = feed->tuples->count;
#pragma GCC unroll 5
    for (size_t field = 0; field < fields; field++) {
        feed->tuples->columns[field][i] = values[field];
    }
    feed->tuples->count = i + wanted;
    if (__builtin_expect(i + wanted == SFX_BATCH, 0)) {
        sfx_feed_tuples(*feed);
    }
}

/* The partition of the tuples that have this first member; and in a sealed sorter, the first that
 * this member of the team will scan. */
static inline uint64_t sfx_part_of_key(const sfx_sorter *sorter, uint64_t key) {
    const sfx_partitions *set = sorter->partitions;
    return sfx_part_of_word(&set->digit, key << (64 - set->fields.widths[0]));
}

uint64_t sfx_sorter_first_part(const sfx_sorter *sorter);

/* The slice is passed by value, so that a loop can keep its shape in registers. */
typedef void (*sfx_slice_function)(void *context, const sfx_task *task, sfx_tuples slice);

/* A slice has at most this many tuples. */
enum { SFX_MAX_SLICE = 1 << 14 };

/* Runs a task for each slice of this member, and closes the sorter. No slice passes a multiple of
 * `unit`, which is a power of two. */
bool sfx_sorter_scan(sfx_sorter *sorter, uint64_t unit, sfx_slice_function visit, void *context);

/* The same in steps. The first makes `load` the next one, and is false after the last. The second
 * visits a span of that. */
bool sfx_sorter_next_load(sfx_sorter *sorter);
bool sfx_sorter_visit(const sfx_sorter *sorter, sfx_span span, uint64_t unit,
                      sfx_slice_function visit, void *context);

/* The number of the first tuple that has the same first `keys` members as the slice's first. */
uint64_t sfx_group_start(const sfx_sorter *sorter, const sfx_tuples *slice, size_t keys);

/* Tuple `i` of a slice, from -1 up to its count. */
#define SFX_GET(slice, i, tuple) sfx_get(slice, (int64_t)(i), tuple, SFX_FIELDS_IN(tuple))
SFX_INLINE void sfx_get(const sfx_tuples *slice, int64_t i, void *tuple, size_t fields) {
    const uint64_t *record = slice->records + i * (int64_t)slice->fields.words;
    uint64_t values[SFX_MAX_FIELDS];
#pragma GCC unroll 5
    for (size_t field = 0; field < fields; field++) {
        values[field] = sfx_field(&slice->fields, record, field);
    }
    memcpy(tuple, values, fields * sizeof *values);
}

/* For a reader on one thread. False after the last tuple. */
#define SFX_POP(sorter, tuple) sfx_pop(sorter, tuple, SFX_FIELDS_IN(tuple))
SFX_INLINE bool sfx_pop(sfx_sorter *sorter, void *tuple, size_t fields) {
    if (sorter->popped == sorter->load.count && !sfx_sorter_next_load(sorter)) {
        return false;
    }
    sfx_get(&sorter->load, (int64_t)sorter->popped++, tuple, fields);
    return true;
}

/* Opens a second reader of a kept sorter that is sealed, and must stay open. Each member gets the
 * same tuples from both.
 */
SFX_MUST_USE bool sfx_sorter_copy(sfx_sorter *copy, const sfx_sorter *sorter);

/* Opens a kept sorter from a checkpoint, which sfx_partitions_save has written. */
SFX_MUST_USE bool sfx_sorter_restore(sfx_sorter *sorter, sfx_workspace *space, sfx_cursor *note);

/* For scan.c: the partitions and buckets for `count` records, and the records in a load. */
void sfx_size_digit(sfx_partitions *shape, uint64_t count, uint64_t crowded, uint64_t memory,
                    uint64_t load);
uint64_t sfx_load_capacity(const sfx_partitions *shape, uint64_t memory);

#endif
