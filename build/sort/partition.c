#include "build/sort/partition.h"

#include "build/sort/bucket.h"
#include "build/sort/stripes.h"
#include "build/sort/unfold.h"
#include "io/base/memory.h"

#include <omp.h>

/* A thread's scratch also holds its write positions during a scan. */
static uint64_t scratch_words(uint64_t prefix_bits, uint64_t scratch_records) {
    return sfx_max(scratch_records, UINT64_C(1) << prefix_bits);
}

static uint64_t *thread_scratch(const sfx_partitioner *self, uint64_t thread) {
    return self->scratch + thread * scratch_words(self->keys.prefix_bits, self->scratch_records);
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
    return (sfx_ties){
        .job = self->job,
        .text = *self->text,
        .keys = self->keys,
        .sample = self->sample,
        .depth = self->depth,
        .scratch = {thread_scratch(self, thread), self->scratch_records, self->keys.vector_level},
        .all_scratch = self->scratch,
        .scratch_stride = scratch_words(self->keys.prefix_bits, self->scratch_records)};
}

/* Gives sorted records' first one its LCP with the suffix before. */
static void join(sfx_partitioner *self, uint64_t *records, uint64_t count) {
    if (count == 0) {
        return;
    }
    uint64_t position = sfx_record_position(&self->keys, records[0]);
    uint64_t lcp = 0;
    if (self->last_position != SFX_NO_POSITION) {
        lcp = self->sample != NULL
                  ? sfx_sample_lce(self->sample, self->last_position, position)
                  : sfx_text_lcp(self->text, self->last_position, position, self->keys.symbols);
    }
    records[0] = sfx_record_with(&self->keys, position, sfx_min(lcp, self->keys.lcp_cap));
    self->last_position = sfx_record_position(&self->keys, records[count - 1]);
}

static bool end_partition(sfx_partitioner *self) {
    sfx_outlet *outlet = &self->outlet;
    sfx_outlet_carry(outlet);
    return sfx_progress(self->job, "sort", atomic_load(&outlet->next) - outlet->sink.first_rank,
                        outlet->sink.end_rank - outlet->sink.first_rank);
}

bool sfx_partitioner_deliver(sfx_partitioner *self, uint64_t count) {
    if (!sfx_ok(self->job)) {
        return false;
    }
    join(self, self->records, count);
    atomic_fetch_add(&self->outlet.ready, count);
#pragma omp parallel num_threads(self->threads)
    sfx_outlet_drain(&self->outlet);
    return end_partition(self);
}

/* `records` begin at rank `base`. */
static void sort_in_partition(const sfx_partitioner *self, const sfx_ties *ties, uint64_t *records,
                              uint64_t base, uint64_t bucket) {
    uint64_t *begin = records + (self->starts[bucket] - base);
    uint64_t count = self->starts[bucket + 1] - self->starts[bucket];
    if (self->twins == NULL) {
        sfx_sort_bucket(ties, begin, count);
        return;
    }
    uint64_t kept = sfx_close_gaps(self, records, base, bucket);
    sfx_sort_bucket(ties, begin + count - kept, kept);
    if (sfx_ok(self->job)) {
        sfx_unfold_twins(ties, self->twins, begin, count, kept);
    }
}

static void join_bucket(sfx_partitioner *self, uint64_t bucket, uint64_t base) {
    join(self, self->records + (self->starts[bucket] - base),
         self->starts[bucket + 1] - self->starts[bucket]);
}

/* Joins the sorted buckets that come next, and hands on what that makes whole. */
static void pass_on(sfx_partitioner *self, uint64_t bucket, uint64_t end, pthread_mutex_t *lock) {
    pthread_mutex_lock(lock);
    self->sorted[bucket] = true;
    for (; self->next_to_join < end && self->sorted[self->next_to_join]; self->next_to_join++) {
        join_bucket(self, self->next_to_join, self->outlet.base);
    }
    atomic_store(&self->outlet.ready, self->starts[self->next_to_join]);
    pthread_mutex_unlock(lock);
    sfx_outlet_drain(&self->outlet);
}

static bool sort_buckets(sfx_partitioner *self, uint64_t first, uint64_t end, uint64_t *records) {
    bool passes_on = self->outlet.sink.take != NULL;
    pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    self->next_to_join = first;
    memset(self->sorted + first, false, end - first);
#pragma omp parallel num_threads(self->threads)
    {
#pragma omp for
        for (uint64_t stripe = 0; stripe < self->threads; stripe++) {
            sfx_scatter_stripe(self, stripe, first, end, records, thread_scratch(self, stripe));
        }
        sfx_ties ties = sfx_partitioner_ties(self, (uint64_t)omp_get_thread_num());
#pragma omp for schedule(monotonic : dynamic)
        for (uint64_t bucket = first; bucket < end; bucket++) {
            if (sfx_poll(self->job)) {
                sort_in_partition(self, &ties, records, self->starts[first], bucket);
                if (passes_on && sfx_ok(self->job)) {
                    pass_on(self, bucket, end, &lock);
                }
            }
        }
        if (passes_on) {
            sfx_outlet_drain(&self->outlet);
        }
    }
    pthread_mutex_destroy(&lock);
    return sfx_ok(self->job);
}

static bool sort_partition(sfx_partitioner *self, uint64_t first, uint64_t end) {
    return self->starts[end] == self->starts[first] ||
           (sort_buckets(self, first, end, self->records) && end_partition(self));
}

bool sfx_partitioner_sort_together(sfx_partitioner *self, sfx_membership *team) {
    const uint64_t *starts = self->starts;
    uint64_t members = team->links.members;
    uint64_t own[2] = {0};
    for (uint64_t member = 0, bucket = 0; member <= members; member++) {
        while (starts[bucket] < sfx_share(starts[sfx_bucket_count(self)], member, members)) {
            bucket++;
        }
        team->bounds[member] = starts[bucket] * sizeof *self->records;
        if (member - team->links.member < 2) {
            own[member - team->links.member] = bucket;
        }
    }
    if ((own[0] < own[1] && !sort_buckets(self, own[0], own[1], self->records + starts[own[0]])) ||
        !sfx_team_share(team, self->records)) {
        return false;
    }
    self->last_position = SFX_NO_POSITION;
    for (uint64_t bucket = 0; bucket < sfx_bucket_count(self); bucket++) {
        join_bucket(self, bucket, 0);
    }
    return true;
}

bool sfx_partitioner_sort(sfx_partitioner *self, const sfx_record_sink *sink) {
    const uint64_t *starts = self->starts;
    uint64_t end_rank = sink->end_rank;
    /* The first piece is checked against the record before it. */
    uint64_t first = 0;
    while (starts[first + 1] < sfx_max(sink->first_rank, 1)) {
        first++;
    }
    self->outlet =
        (sfx_outlet){*sink, self->records, starts[first], starts[first], sink->first_rank};
    self->last_position = SFX_NO_POSITION;
    bool ok = true;
    for (uint64_t end = first + 1; ok && starts[first] < end_rank; first = end++) {
        while (starts[end] < end_rank && starts[end + 1] - starts[first] <= self->capacity) {
            end++;
        }
        uint64_t size = starts[end] - starts[first];
        ok = size > self->capacity ? sfx_sort_oversize(self, first, size)
                                   : sort_partition(self, first, end);
    }
    return ok;
}
