/* Sorts any number of tuples within a share of the memory. Push them all, and then pop them in
 * order. A tuple is a structure of two to five uint64_t, sorted by its leading members; no two may
 * be equal in all members. Failures stick to the job, after which nothing more is popped. */
#ifndef SFX_BUILD_TUPLES_SORTER_H
#define SFX_BUILD_TUPLES_SORTER_H

#include "build/sort/tuples/disk_partitions.h"
#include "build/sort/tuples/fields.h"

typedef struct {
    size_t keys;     /* the members that are sorted by */
    uint64_t count;  /* at most this many will be pushed */
    uint64_t memory; /* from sfx_workspace_share */
} sfx_sorter_size;

/* All zeros is a closed sorter. */
typedef struct {
    sfx_workspace *space;
    sfx_fields fields;
    uint64_t expected;
    uint64_t *memory;
    uint64_t capacity; /* in records. Pushing fills one half, and splits it into the other */
    bool popping;
    /* While pushing, the free part of the first half. While popping, the sorted records. */
    uint64_t *at;
    uint64_t *end;
    sfx_partitions *partitions; /* the innermost set */
    uint64_t spilled;
    uint64_t loaded;
} sfx_sorter;

#define SFX_FIELDS_IN(tuple) (sizeof *(tuple) / sizeof(uint64_t))

/* `limits` points to a tuple of the members' greatest values. Close the sorter even if it fails. */
#define SFX_SORTER_OPEN(sorter, space, limits, size)                                               \
    sfx_sorter_open(sorter, space, limits, SFX_FIELDS_IN(limits), size)
#define SFX_PUSH(sorter, tuple) sfx_sorter_push(sorter, tuple, SFX_FIELDS_IN(tuple))
#define SFX_POP(sorter, tuple) sfx_sorter_pop(sorter, tuple, SFX_FIELDS_IN(tuple))

SFX_MUST_USE bool sfx_sorter_open(sfx_sorter *sorter, sfx_workspace *space, const void *limits,
                                  size_t fields, sfx_sorter_size size);
void sfx_sorter_close(sfx_sorter *sorter);

/* The slow paths of the two functions below. */
void sfx_sorter_spill(sfx_sorter *sorter);
bool sfx_sorter_refill(sfx_sorter *sorter);

SFX_INLINE void sfx_sorter_push(sfx_sorter *sorter, const void *tuple, size_t fields) {
    if (sorter->at == sorter->end) {
        sfx_sorter_spill(sorter);
    }
    uint64_t values[SFX_MAX_FIELDS];
    memcpy(values, tuple, fields * sizeof *values);
    sfx_pack_fields(&sorter->fields, values, fields, sorter->at);
    sorter->at += sorter->fields.words;
}

/* False after the last tuple. */
SFX_INLINE bool sfx_sorter_pop(sfx_sorter *sorter, void *tuple, size_t fields) {
    if ((sorter->at == sorter->end || !sorter->popping) && !sfx_sorter_refill(sorter)) {
        return false;
    }
    uint64_t values[SFX_MAX_FIELDS];
    sfx_unpack_fields(&sorter->fields, sorter->at, fields, values);
    memcpy(tuple, values, fields * sizeof *values);
    sorter->at += sorter->fields.words;
    return true;
}

#endif
