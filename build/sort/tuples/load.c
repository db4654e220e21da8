/* The sizes of a partition's buckets are known from its writing. So each mapped window goes
 * straight to its places, and the buckets are then sorted in the cache. */
#include "build/sort/tuples/load.h"

#include "build/sort/tuples/in_cache.h"

#include <omp.h>

enum { CACHED_RECORDS = SFX_SCRATCH_WORDS / (SFX_MAX_WORDS + 1), WRITE_AHEAD = 16 };

typedef struct {
    sfx_partition_files *files;
    const sfx_partitions *set;
    uint64_t next_part;
    uint64_t *records;
    uint64_t starts[SFX_MAX_BUCKETS + 1];
    _Atomic uint64_t filled[SFX_MAX_BUCKETS];
    _Atomic uint64_t checksum;
    atomic_bool overflows;
} loading;

/* Turns a window's count for each bucket into its place. False if one has no room. */
static bool claim_places(loading *self, uint32_t *places) {
    for (uint64_t bucket = 0; bucket < self->set->digit.buckets; bucket++) {
        uint64_t count = places[bucket];
        uint64_t place = self->starts[bucket] +
                         (count == 0 ? 0 : atomic_fetch_add(&self->filled[bucket], count));
        if (place + count > self->starts[bucket + 1]) {
            atomic_store(&self->overflows, true);
            return false;
        }
        places[bucket] = (uint32_t)place;
    }
    return true;
}

SFX_INLINE void scatter_records(uint64_t words, loading *self, const uint8_t *window,
                                uint64_t count, uint16_t *restrict buckets) {
    const sfx_digit *digit = &self->set->digit;
    uint64_t bytes = self->set->fields.bytes;
    uint64_t checksum = 0;
    uint32_t places[SFX_MAX_BUCKETS];
    memset(places, 0, digit->buckets * sizeof *places);
    for (uint64_t done = 0; done < count; done += SFX_BATCH) {
        sfx_batch batch;
        sfx_fetch_batch(words, bytes, window + done * bytes, count - done, &batch);
        sfx_find_buckets(digit, &batch, buckets + done);
        checksum += sfx_batch_checksum(words, &batch);
        for (uint64_t i = 0; i < batch.count; i++) {
            places[buckets[done + i]]++;
        }
    }
    atomic_fetch_add(&self->checksum, checksum);
    if (!claim_places(self, places)) {
        return;
    }
    uint64_t *restrict records = self->records;
    for (uint64_t i = 0; i < count; i++) {
        uint64_t *to = records + (uint64_t)places[buckets[i]]++ * words;
        sfx_fetch_record(words, bytes, window + i * bytes, to);
        __builtin_prefetch(to + WRITE_AHEAD, 1);
    }
}

SFX_HOT static void scatter(void *context, const sfx_task *task, const uint8_t *window,
                            uint64_t count) {
    loading *self = context;
    SFX_WITH_WORDS(self->set->fields.words, scatter_records, self, window, count,
                   (uint16_t *)task->scratch);
}

/* A bucket that outgrows the cache is split, and idle threads take its parts. */
static void sort_bucket(const sfx_partitions *set, uint64_t *records, uint64_t count) {
    const sfx_workspace *space = set->space;
    sfx_record_sort how = {
        set->fields.words, set->fields.key_bits,
        sfx_workspace_scratch(space, (uint64_t)omp_get_thread_num()),
        sfx_min(sfx_tuned(space->tuning->scratch_records, CACHED_RECORDS), CACHED_RECORDS),
        sfx_vector_level_up_to(space->tuning->vector_level)};
    uint64_t ends[SFX_RECORD_PARTS];
    if (count <= how.cached) {
        sfx_sort_records(records, count, &how);
    } else if (sfx_poll(space->job) && sfx_split_records(records, count, &how, ends)) {
        for (uint64_t part = 0, start = 0; part < SFX_RECORD_PARTS; start = ends[part++]) {
            uint64_t size = ends[part] - start;
#pragma omp task if (size > how.cached / 8)
            sort_bucket(set, records + start * how.words, size);
        }
    }
}

/* Two tasks come before the buckets: removing this partition's files, and reading the next ahead.
 */
enum { REMOVE, READ_AHEAD, FIRST_BUCKET };

static void sort_task(void *context, const sfx_task *task) {
    const loading *self = context;
    if (task->begin == REMOVE) {
        sfx_partition_shorten(self->files, 0);
    } else if (task->begin >= FIRST_BUCKET) {
        const uint64_t *start = &self->starts[task->begin - FIRST_BUCKET];
        sort_bucket(self->set, self->records + start[0] * self->set->fields.words,
                    start[1] - start[0]);
    } else if (self->next_part < self->set->digit.parts) {
        sfx_partition_read_ahead(self->set, self->next_part);
    }
}

bool sfx_load_partition(sfx_partition_files *files, uint64_t next, uint64_t *records) {
    const sfx_partitions *set = files->set;
    const sfx_partition *partition = sfx_partition_at(set, files->part);
    loading self = {.files = files, .set = set, .next_part = next};
    self.records = records;
    for (uint64_t bucket = 0; bucket < set->digit.buckets; bucket++) {
        self.starts[bucket + 1] = self.starts[bucket] + partition->in_bucket[bucket];
    }
    if (!sfx_partition_read(files, (sfx_span){0, partition->count}, scatter, &self)) {
        return false;
    }
    if (atomic_load(&self.overflows) || atomic_load(&self.checksum) != partition->checksum) {
        return sfx_partition_damaged(files);
    }
    return sfx_run_tasks(set->space, (sfx_span){0, FIRST_BUCKET + set->digit.buckets}, 1, sort_task,
                         &self);
}
