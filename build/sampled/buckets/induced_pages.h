/* Where induced records wait. Each block has pages of its own. A record's *slot* is its place in
 * them all, as if none were missing. A page has the low words of its records, and then the rest. */
#ifndef SFX_BUILD_BUCKETS_INDUCED_PAGES_H
#define SFX_BUILD_BUCKETS_INDUCED_PAGES_H

#include "build/sampled/buckets/induced.h"

#include <pthread.h>

typedef struct {
    uint64_t first_rank;
    uint64_t first_slot;
    uint64_t end_slot;
    uint64_t next_slot; /* to be induced */
} sfx_induced_block;

struct sfx_induced {
    sfx_job *job;
    sfx_keys keys;
    const uint64_t *starts;
    uint64_t bucket_shift; /* from a bucket to its block */
    uint64_t codes;
    uint64_t page_bits;
    uint32_t lcp_cap; /* where a kept LCP saturates */
    sfx_induced_block blocks[SFX_INDUCED_CODES];
    /* Nothing before this block and slot is wanted. */
    uint64_t first_code;
    uint64_t first_slot;

    uint32_t **pages; /* by slot; NULL where there is none */
    uint32_t **spare_pages;
    uint64_t spare_count;
    uint32_t *pool;

    /* Frames get their slots in order. */
    pthread_mutex_t mutex;
    pthread_cond_t granted;
    uint64_t next_rank;
    sfx_slot_request *waiting; /* a list, by rank */
};

/* The first does not wait for earlier frames. The second does, and the slots are then set. */
void sfx_request_slots(sfx_induced *self, sfx_slot_request *request);
void sfx_await_slots(sfx_induced *self, const sfx_slot_request *request);

SFX_INLINE uint64_t sfx_kept_record(const uint32_t *page, uint64_t size, uint64_t place) {
    return (uint64_t)((const uint16_t *)(page + size))[place] << 32 | page[place];
}

SFX_INLINE void sfx_keep_record(const sfx_induced *self, uint64_t slot, uint64_t position,
                                uint64_t lcp) {
    uint32_t *page = self->pages[slot >> self->page_bits];
    if (page != NULL) {
        uint64_t size = UINT64_C(1) << self->page_bits;
        uint64_t record = lcp << self->keys.position_bits | position;
        page[slot & (size - 1)] = (uint32_t)record;
        ((uint16_t *)(page + size))[slot & (size - 1)] = (uint16_t)(record >> 32);
    }
}

#endif
