#include "build/sampled/buckets/tables.h"

#include "build/sampled/buckets/stripes.h"
#include "io/base/memory.h"

/* A thread's scratch also holds its write positions during a scan. */
static uint64_t scratch_words(uint64_t prefix_bits, uint64_t scratch_records) {
    return sfx_max(scratch_records, UINT64_C(1) << prefix_bits);
}

uint64_t sfx_partitioner_memory(uint64_t prefix_bits, uint64_t scratch_records, uint32_t threads) {
    uint64_t words = (UINT64_C(1) << prefix_bits) + 1 + scratch_words(prefix_bits, scratch_records);
    return 8 * words * threads + (UINT64_C(1) << prefix_bits);
}

bool sfx_partitioner_open(sfx_partitioner *self) {
    uint64_t words = scratch_words(self->keys.prefix_bits, self->scratch_records);
    self->starts = sfx_alloc(self->job, 8 * (sfx_bucket_count(self) + 1) * self->threads);
    self->scratch = sfx_alloc(self->job, 8 * words * self->threads);
    self->sorted = sfx_alloc(self->job, sfx_bucket_count(self));
    if (self->twins != NULL) {
        self->filled = sfx_alloc(self->job, 8 * sfx_bucket_count(self) * self->threads);
    }
    if (!sfx_ok(self->job)) {
        return false;
    }
    sfx_count_stripes(self);
    return true;
}

void sfx_partitioner_close(sfx_partitioner *self) {
    sfx_free(self->job, self->starts);
    sfx_free(self->job, self->filled);
    sfx_free(self->job, self->scratch);
    sfx_free(self->job, self->sorted);
    sfx_partitioner_release(self);
    *self = (sfx_partitioner){0};
}

uint64_t sfx_partitioner_largest_bucket(const sfx_partitioner *self) {
    uint64_t largest = 0;
    for (uint64_t bucket = 0; bucket < sfx_bucket_count(self); bucket++) {
        largest = sfx_max(largest, self->starts[bucket + 1] - self->starts[bucket]);
    }
    return largest;
}

bool sfx_partitioner_reserve(sfx_partitioner *self, uint64_t capacity, uint64_t unit) {
    self->capacity = capacity;
    self->block = sfx_alloc(self->job, 8 * (unit + capacity + SFX_WRITE_AHEAD));
    self->records = self->block == NULL ? NULL : self->block + unit;
    return self->block != NULL;
}

void sfx_partitioner_release(sfx_partitioner *self) {
    sfx_free(self->job, self->block);
    self->block = self->records = NULL;
}

sfx_ties sfx_partitioner_ties(const sfx_partitioner *self, uint64_t thread) {
    uint64_t stride = scratch_words(self->keys.prefix_bits, self->scratch_records);
    return (sfx_ties){.job = self->job,
                      .text = *self->text,
                      .keys = self->keys,
                      .sample = self->sample,
                      .depth = self->depth,
                      .scratch = {self->scratch + thread * stride, self->scratch_records,
                                  self->keys.vector_level},
                      .all_scratch = self->scratch,
                      .scratch_stride = stride};
}
