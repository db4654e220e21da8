/* Collects and sorts one partition after another, and fills in the LCP between buckets. */
#include "build/sampled/buckets/sort_partitions.h"

#include "build/sampled/buckets/bucket.h"
#include "build/sampled/buckets/stripes.h"
#include "build/sampled/buckets/unfold_twins.h"

#include <omp.h>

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
    sfx_delivery *delivery = &self->delivery;
    sfx_delivery_carry(delivery);
    return sfx_progress(self->job, "sort", delivery->next - delivery->sink.first_rank,
                        delivery->sink.end_rank - delivery->sink.first_rank);
}

bool sfx_partitioner_deliver(sfx_partitioner *self, uint64_t count) {
    if (!sfx_ok(self->job)) {
        return false;
    }
    join(self, self->records, count);
    self->delivery.ready += count;
#pragma omp parallel num_threads(self->threads)
    sfx_delivery_drain(&self->delivery);
    return end_partition(self);
}

/* `records` begin at rank `base`. */
static void sort_in_partition(const sfx_partitioner *self, const sfx_ties *ties, uint64_t *records,
                              uint64_t base, uint64_t bucket) {
    uint64_t *begin = records + (self->starts[bucket] - base);
    uint64_t count = self->starts[bucket + 1] - self->starts[bucket];
    if (self->is_induced[bucket]) {
        return;
    }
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
static void pass_on(sfx_partitioner *self, uint64_t bucket, uint64_t end) {
    pthread_mutex_lock(&self->delivery.mutex);
    self->sorted[bucket] = true;
    for (; self->next_to_join < end && self->sorted[self->next_to_join]; self->next_to_join++) {
        join_bucket(self, self->next_to_join, self->delivery.base);
    }
    self->delivery.ready = self->starts[self->next_to_join];
    pthread_mutex_unlock(&self->delivery.mutex);
    sfx_delivery_share(&self->delivery, self->threads);
}

/* Whether a bucket is so much of a thread's share that it should be begun first. */
static bool is_large(const sfx_partitioner *self, uint64_t bucket, uint64_t partition_size) {
    enum { SMALL_BUCKETS_PER_THREAD = 16 };
    return self->starts[bucket + 1] - self->starts[bucket] >
           partition_size / self->threads / SMALL_BUCKETS_PER_THREAD;
}

static bool sort_buckets(sfx_partitioner *self, uint64_t first, uint64_t end, uint64_t *records) {
    bool passes_on = self->delivery.sink.take != NULL;
    uint64_t count = end - first;
    uint64_t size = self->starts[end] - self->starts[first];
    self->next_to_join = first;
    memset(self->sorted + first, false, count);
#pragma omp parallel num_threads(self->threads)
    {
        sfx_ties ties = sfx_partitioner_ties(self, (uint64_t)omp_get_thread_num());
#pragma omp for
        for (uint64_t stripe = 0; stripe < self->threads; stripe++) {
            sfx_scatter_stripe(self, stripe, first, end, records, ties.scratch.words);
        }
        /* The buckets go by twice: for the large ones, and for the others. */
#pragma omp for schedule(monotonic : dynamic)
        for (uint64_t turn = 0; turn < 2 * count; turn++) {
            uint64_t bucket = first + turn % count;
            if (is_large(self, bucket, size) == (turn < count) && sfx_poll(self->job)) {
                sort_in_partition(self, &ties, records, self->starts[first], bucket);
                if (passes_on && sfx_ok(self->job)) {
                    pass_on(self, bucket, end);
                }
            }
        }
        if (passes_on) {
            sfx_delivery_drain(&self->delivery);
        }
    }
    return sfx_ok(self->job);
}

static void copy_induced(sfx_partitioner *self, uint64_t first, uint64_t end) {
    uint64_t copied = 0;
#pragma omp parallel for num_threads(self->threads) schedule(dynamic, 16) reduction(+ : copied)
    for (uint64_t bucket = first; bucket < end; bucket++) {
        self->is_induced[bucket] = sfx_bucket_is_induced(self->induced, bucket);
        if (self->is_induced[bucket]) {
            copied += self->starts[bucket + 1] - self->starts[bucket];
            sfx_copy_induced(self->induced, bucket,
                             self->records + (self->starts[bucket] - self->starts[first]));
        }
    }
    self->induced_count += copied;
    sfx_drop_induced(self->induced, self->starts[end]);
}

static bool sort_partition(sfx_partitioner *self, uint64_t first, uint64_t end) {
    if (self->induced != NULL) {
        copy_induced(self, first, end);
    }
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
    sfx_delivery_start(&self->delivery, sink, self->records, starts[first]);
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
