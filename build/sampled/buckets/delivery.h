/* Hands finished records on in pieces of one size, as soon as a piece is whole. So a piece is still
 * in the cache when it is checked, and the disk has work all the time. */
#ifndef SFX_BUILD_BUCKETS_DELIVERY_H
#define SFX_BUILD_BUCKETS_DELIVERY_H

#include "io/base/job.h"

/* Takes ranks [first_rank, end_rank) in pieces of `unit`, on any thread. The threads start on the
 * pieces in order. Except at rank 0, the record before a piece can be read too. */
typedef struct {
    void (*take)(void *context, uint64_t first_rank, const uint64_t *records, uint64_t count);
    void *context;
    uint64_t first_rank;
    uint64_t end_rank;
    uint64_t unit;
} sfx_record_sink;

typedef struct {
    sfx_record_sink sink;
    uint64_t *records;     /* with room for a unit before them */
    uint64_t base;         /* their first rank */
    pthread_mutex_t mutex; /* inside a team, guards the next two */
    uint64_t ready;        /* the rank up to which they are finished */
    uint64_t next;         /* and up to which they are handed on */
    _Atomic uint64_t helpers;
} sfx_delivery;

void sfx_delivery_start(sfx_delivery *delivery, const sfx_record_sink *sink, uint64_t *records,
                        uint64_t base);

/* Hands on whole pieces until there is none. Any number of threads may. */
void sfx_delivery_drain(sfx_delivery *delivery);

/* Inside a team of `threads`: the same, after asking idle threads to help if many pieces wait, as
 * they do once a slow bucket is finished. */
void sfx_delivery_share(sfx_delivery *delivery, uint32_t threads);

/* Moves what is left before `records`, where the next ranks can then begin. */
void sfx_delivery_carry(sfx_delivery *delivery);

#endif
