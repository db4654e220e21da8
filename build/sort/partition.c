#include "build/sort/partition.h"

#include "build/sort/bucket.h"
#include "build/sort/scan.h"
#include "build/sort/unfold.h"
#include "io/base/memory.h"

#include <omp.h>

/* Two cache lines past a bucket's write position. */
enum { WRITE_AHEAD = 16 };

static uint64_t bucket_count(const sfx_partitioner *self) {
    return UINT64_C(1) << self->keys.prefix_bits;
}

/* Stripe 0 comes first in each bucket, and has one more entry: the total. */
static uint64_t *stripe_starts(const sfx_partitioner *self, uint64_t stripe) {
    return self->starts + stripe * (bucket_count(self) + 1);
}

/* A thread's scratch also holds its write positions during a scan. */
static uint64_t scratch_words(uint64_t prefix_bits, uint64_t scratch_records) {
    return sfx_max(scratch_records, UINT64_C(1) << prefix_bits);
}

static uint64_t *thread_scratch(const sfx_partitioner *self, uint64_t thread) {
    return self->scratch + thread * scratch_words(self->keys.prefix_bits, self->scratch_records);
}

static uint64_t stripe_begin(const sfx_partitioner *self, uint64_t stripe) {
    uint64_t blocks = sfx_ceil_div(self->text->length, SFX_SCAN_BLOCK);
    return sfx_share(blocks, stripe, self->threads) * SFX_SCAN_BLOCK;
}

uint64_t sfx_partitioner_memory(uint64_t prefix_bits, uint64_t scratch_records, uint32_t threads) {
    uint64_t words = (UINT64_C(1) << prefix_bits) + 1 + scratch_words(prefix_bits, scratch_records);
    return 8 * words * threads;
}

SFX_HOT static void count_stripe(const sfx_partitioner *self, uint64_t stripe) {
    const sfx_keys keys = self->keys;
    sfx_scan scan = sfx_make_scan(self->text, &keys, self->only, 0, bucket_count(self));
    uint64_t *counts = stripe_starts(self, stripe);
    uint64_t entries[SFX_SCAN_ROOM];
    uint64_t end = stripe_begin(self, stripe + 1);
    for (uint64_t start = stripe_begin(self, stripe); start < end; start += SFX_SCAN_BLOCK) {
        uint64_t found = sfx_scan_block(&scan, start, entries);
        for (uint64_t i = 0; i < found; i++) {
            counts[sfx_entry_bucket(&keys, entries[i])]++;
        }
    }
}

bool sfx_partitioner_open(sfx_partitioner *self) {
    uint64_t words = scratch_words(self->keys.prefix_bits, self->scratch_records);
    self->starts = sfx_alloc(self->job, 8 * (bucket_count(self) + 1) * self->threads);
    self->scratch = sfx_alloc(self->job, 8 * words * self->threads);
    if (self->twins != NULL) {
        self->filled = sfx_alloc(self->job, 8 * bucket_count(self) * self->threads);
    }
    if (!sfx_ok(self->job)) {
        return false;
    }
#pragma omp parallel for num_threads(self->threads)
    for (uint64_t stripe = 0; stripe < self->threads; stripe++) {
        count_stripe(self, stripe);
    }
    uint64_t rank = 0;
    for (uint64_t bucket = 0; bucket <= bucket_count(self); bucket++) {
        for (uint64_t stripe = 0; stripe < self->threads; stripe++) {
            uint64_t count = stripe_starts(self, stripe)[bucket];
            stripe_starts(self, stripe)[bucket] = rank;
            rank += count;
        }
    }
    return true;
}

void sfx_partitioner_close(sfx_partitioner *self) {
    sfx_free(self->job, self->starts);
    sfx_free(self->job, self->filled);
    sfx_free(self->job, self->scratch);
    sfx_free(self->job, self->records);
    self->starts = self->filled = self->scratch = self->records = NULL;
}

uint64_t sfx_partitioner_largest_bucket(const sfx_partitioner *self) {
    uint64_t largest = 0;
    for (uint64_t bucket = 0; bucket < bucket_count(self); bucket++) {
        largest = sfx_max(largest, self->starts[bucket + 1] - self->starts[bucket]);
    }
    return largest;
}

bool sfx_partitioner_reserve(sfx_partitioner *self, uint64_t capacity) {
    self->capacity = capacity;
    self->records = sfx_alloc(self->job, 8 * (capacity + WRITE_AHEAD));
    return self->records != NULL;
}

SFX_INLINE uint64_t drop_twins(const uint64_t *twin_bits, uint64_t *entries, uint64_t count) {
    uint64_t kept = 0;
    for (uint64_t i = 0; i < count; i++) {
        uint64_t entry = entries[kept] = entries[i];
        kept += (sfx_twin_bits(twin_bits, entry % SFX_SCAN_BLOCK) & SFX_IS_TWIN) == 0;
    }
    return kept;
}

SFX_HOT static void scatter_stripe(const sfx_partitioner *self, uint64_t stripe, uint64_t first,
                                   uint64_t end, uint64_t *restrict records) {
    const sfx_keys keys = self->keys;
    sfx_scan scan = sfx_make_scan(self->text, &keys, self->only, first, end);
    uint64_t *restrict next = thread_scratch(self, stripe);
    for (uint64_t bucket = first; bucket < end; bucket++) {
        next[bucket] = stripe_starts(self, stripe)[bucket] - self->starts[first];
    }

    uint64_t entries[SFX_SCAN_ROOM];
    uint64_t stop = stripe_begin(self, stripe + 1);
    for (uint64_t start = stripe_begin(self, stripe); start < stop; start += SFX_SCAN_BLOCK) {
        uint64_t found = sfx_scan_block(&scan, start, entries);
        const uint64_t *twin_bits = self->twins == NULL ? NULL : self->twins->bits + start / 32;
        found = twin_bits == NULL ? found : drop_twins(twin_bits, entries, found);
        for (uint64_t i = 0; i < found; i++) {
            uint64_t *to = records + next[sfx_entry_bucket(&keys, entries[i])]++;
            *to = sfx_entry_record(&keys, entries[i], start);
            if (twin_bits != NULL) {
                *to |= sfx_twin_bits(twin_bits, entries[i] % SFX_SCAN_BLOCK) / SFX_HAS_TWIN *
                       keys.twin_flag;
            }
            __builtin_prefetch(to + WRITE_AHEAD, 1);
        }
    }
    if (self->twins != NULL) {
        memcpy(self->filled + stripe * bucket_count(self) + first, next + first,
               (end - first) * sizeof *next);
    }
}

sfx_ties sfx_partitioner_ties(const sfx_partitioner *self, uint64_t thread) {
    return (sfx_ties){.text = *self->text,
                      .keys = self->keys,
                      .sample = self->sample,
                      .depth = self->depth,
                      .scratch = {thread_scratch(self, thread), self->scratch_records}};
}

/* Gives sorted records' first one its LCP with the suffix before. */
void sfx_partitioner_join(sfx_partitioner *self, uint64_t *records, uint64_t count) {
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

bool sfx_partitioner_deliver(sfx_partitioner *self, uint64_t count) {
    uint64_t first_rank = self->next_rank;
    self->next_rank += count;
    return self->sink(self->context, first_rank, self->records, count);
}

/* `records` begin at rank `base`. Twins leave a gap after each stripe's part of a bucket. */
static void sort_in_partition(const sfx_partitioner *self, const sfx_ties *ties, uint64_t *records,
                              uint64_t base, uint64_t bucket) {
    uint64_t *begin = records + (self->starts[bucket] - base);
    uint64_t count = self->starts[bucket + 1] - self->starts[bucket];
    if (self->twins == NULL) {
        sfx_sort_bucket(ties, begin, count);
        return;
    }
    uint64_t kept = 0;
    for (uint64_t stripe = self->threads; stripe-- > 0;) {
        uint64_t from = stripe_starts(self, stripe)[bucket] - base;
        uint64_t size = self->filled[stripe * bucket_count(self) + bucket] - from;
        kept += size;
        memmove(begin + count - kept, records + from, size * sizeof *records);
    }
    sfx_sort_bucket(ties, begin + count - kept, kept);
    sfx_unfold_twins(ties, self->twins, begin, count, kept);
}

static bool sort_buckets(const sfx_partitioner *self, uint64_t first, uint64_t end,
                         uint64_t *records) {
    const uint64_t *starts = self->starts;
#pragma omp parallel num_threads(self->threads)

    {
#pragma omp for
        for (uint64_t stripe = 0; stripe < self->threads; stripe++) {
            scatter_stripe(self, stripe, first, end, records);
        }
        sfx_ties ties = sfx_partitioner_ties(self, (uint64_t)omp_get_thread_num());
#pragma omp for schedule(dynamic)
        for (uint64_t bucket = first; bucket < end; bucket++) {
            if (sfx_poll(self->job)) {
                sort_in_partition(self, &ties, records, starts[first], bucket);
            }
        }
    }
    return sfx_ok(self->job);
}

static void join_buckets(sfx_partitioner *self, uint64_t first, uint64_t end) {
    const uint64_t *starts = self->starts;
    for (uint64_t bucket = first; bucket < end; bucket++) {
        sfx_partitioner_join(self, self->records + (starts[bucket] - starts[first]),
                             starts[bucket + 1] - starts[bucket]);
    }
}

static bool sort_partition(sfx_partitioner *self, uint64_t first, uint64_t end) {
    uint64_t count = self->starts[end] - self->starts[first];
    if (count == 0 || !sort_buckets(self, first, end, self->records)) {
        return sfx_ok(self->job);
    }
    join_buckets(self, first, end);
    return sfx_partitioner_deliver(self, count);
}

bool sfx_partitioner_sort_together(sfx_partitioner *self, sfx_membership *team) {
    const uint64_t *starts = self->starts;
    uint64_t members = team->links.members;
    uint64_t own[2] = {0};
    for (uint64_t member = 0, bucket = 0; member <= members; member++) {
        while (starts[bucket] < sfx_share(starts[bucket_count(self)], member, members)) {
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
    join_buckets(self, 0, bucket_count(self));
    return true;
}

bool sfx_partitioner_sort(sfx_partitioner *self, uint64_t first_rank, uint64_t end_rank,
                          sfx_record_sink sink, void *context) {
    const uint64_t *starts = self->starts;
    uint64_t first = 0;
    while (starts[first + 1] <= first_rank) {
        first++;
    }
    self->sink = sink;
    self->context = context;
    self->next_rank = starts[first];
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
