/* Distributes values to the table and the buckets, and gathers a bucket's again. */
#include "query/indexed/mappability/store.h"

#include "io/base/machine.h"
#include "io/base/memory.h"

static uint64_t chunk_size(const sfx_track_plan *plan) {
    return plan->chunk_words * sizeof(uint64_t);
}

bool sfx_store_open(sfx_value_store *store, sfx_job *job, const sfx_track_plan *plan,
                    uint64_t begin, uint64_t end) {
    uint64_t open_chunks = plan->threads * plan->buckets;
    *store = (sfx_value_store){.job = job,
                               .plan = *plan,
                               .begin = begin,
                               .length = sfx_min(end - begin, plan->buckets << plan->bucket_shift),
                               .table = sfx_alloc_for_threads(job, plan->table_size, plan->threads),
                               .open_chunks = sfx_alloc(job, open_chunks * chunk_size(plan)),
                               .entry_counts = sfx_alloc(job, open_chunks * sizeof(uint64_t)),
                               .kept_chunks = sfx_alloc(job, plan->kept_chunks * chunk_size(plan)),
                               .scratch.size = sfx_min(chunk_size(plan), SFX_MAX_BLOCK),
                               .creating = PTHREAD_MUTEX_INITIALIZER};
    return sfx_ok(job);
}

void sfx_store_close(sfx_value_store *store) {
    sfx_free(store->job, store->table);
    sfx_free(store->job, store->open_chunks);
    sfx_free(store->job, store->entry_counts);
    sfx_free(store->job, store->kept_chunks);
    sfx_file_close(&store->scratch.file);
    pthread_mutex_destroy(&store->creating);
}

static bool has_scratch(sfx_value_store *store) {
    sfx_file *file = &store->scratch.file;
    pthread_mutex_lock(&store->creating);
    bool has =
        sfx_ok(store->job) && (file->job != NULL || sfx_file_create_scratch(file, store->job));
    pthread_mutex_unlock(&store->creating);
    return has;
}

/* Stores a full chunk, and begins the next in its place. */
static void put_chunk(sfx_value_store *store, uint64_t *chunk) {
    const sfx_track_plan *plan = &store->plan;
    uint64_t number = atomic_fetch_add(&store->full_chunks, 1);
    if (number < plan->kept_chunks) {
        memcpy(store->kept_chunks + number * plan->chunk_words, chunk, chunk_size(plan));
    } else if (has_scratch(store)) {
        sfx_blocks_write(&store->scratch, (number - plan->kept_chunks) * chunk_size(plan), chunk,
                         chunk_size(plan));
    }
    chunk[0] = number + 1;
}

static void put_entry(sfx_value_store *store, uint32_t thread, uint64_t offset, uint64_t value) {
    const sfx_track_plan *plan = &store->plan;
    uint64_t open = thread * plan->buckets + (offset >> plan->bucket_shift);
    uint64_t *chunk = store->open_chunks + open * plan->chunk_words;
    uint64_t *count = &store->entry_counts[open];
    chunk[++*count] = value << plan->bucket_shift | (offset & sfx_low_mask(plan->bucket_shift));
    if (*count + 1 == plan->chunk_words) {
        put_chunk(store, chunk);
        *count = 0;
    }
}

/* Half of the positions are of the other strand, so they are dropped without a branch. */
void sfx_store_put(sfx_value_store *store, uint32_t thread, uint64_t *positions, uint64_t *values,
                   uint64_t count) {
    enum { AHEAD = 32 };
    const uint64_t begin = store->begin;
    const uint64_t length = store->length;
    uint64_t kept = 0;
    for (uint64_t i = 0; i < count; i++) {
        uint64_t offset = positions[i] - begin;
        positions[kept] = offset;
        values[kept] = values[i];
        kept += offset < length;
    }
    uint8_t *table = store->table;
    const uint64_t table_size = store->plan.table_size;
    for (uint64_t i = 0; i < kept; i++) {
        __builtin_prefetch(table + sfx_min(positions[sfx_min(i + AHEAD, kept - 1)], table_size), 1);
        if (positions[i] < table_size && values[i] <= UINT8_MAX) {
            table[positions[i]] = (uint8_t)values[i];
        } else {
            put_entry(store, thread, positions[i], values[i]);
        }
    }
}

void sfx_bucket_open(sfx_loaded_bucket *bucket, sfx_job *job, const sfx_track_plan *plan) {
    uint64_t positions = UINT64_C(1) << plan->bucket_shift;
    *bucket = (sfx_loaded_bucket){.values = sfx_alloc(job, positions * sizeof(uint64_t)),
                                  .changes = sfx_alloc(job, positions / 8),
                                  .chunk = sfx_alloc(job, chunk_size(plan))};
}

void sfx_bucket_close(sfx_loaded_bucket *bucket, sfx_job *job) {
    sfx_free(job, bucket->values);
    sfx_free(job, bucket->changes);
    sfx_free(job, bucket->chunk);
}

/* NULL on failure. */
static const uint64_t *get_chunk(const sfx_value_store *store, uint64_t number, uint64_t *room) {
    const sfx_track_plan *plan = &store->plan;
    if (number < plan->kept_chunks) {
        return store->kept_chunks + number * plan->chunk_words;
    }
    uint64_t offset = (number - plan->kept_chunks) * chunk_size(plan);
    bool read = sfx_blocks_read(&store->scratch, offset, room, chunk_size(plan)) ||
                sfx_scratch_damaged(store->job, store->scratch.file.path.text);
    return read ? room : NULL;
}

/* The entries of an open chunk, and of all the full ones before it. */
static void load_entries(const sfx_value_store *store, uint64_t open, sfx_loaded_bucket *bucket) {
    const uint64_t shift = store->plan.bucket_shift;
    const uint64_t *chunk = store->open_chunks + open * store->plan.chunk_words;
    for (uint64_t count = store->entry_counts[open]; chunk != NULL;
         count = store->plan.chunk_words - 1) {
        for (uint64_t i = 1; i <= count; i++) {
            bucket->values[chunk[i] & sfx_low_mask(shift)] = chunk[i] >> shift;
        }
        chunk = chunk[0] == 0 ? NULL : get_chunk(store, chunk[0] - 1, bucket->chunk);
    }
}

SFX_HOT static void widen(const uint8_t *restrict bytes, uint64_t count, uint64_t *restrict out) {
    for (uint64_t i = 0; i < count; i++) {
        out[i] = bytes[i];
    }
}

SFX_HOT static void mark_changes(const uint64_t *restrict values, uint64_t count,
                                 uint64_t *restrict changes) {
    for (uint64_t first = 0; first < count; first += 64) {
        const uint64_t *block = values + first;
        uint64_t bits = first > 0 && block[0] != block[-1];
        for (uint64_t i = 1; i < 64; i++) {
            bits |= (uint64_t)(block[i] != block[i - 1]) << i;
        }
        changes[first / 64] = bits;
    }
}

void sfx_store_load(const sfx_value_store *store, uint64_t number, sfx_loaded_bucket *bucket) {
    const sfx_track_plan *plan = &store->plan;
    uint64_t offset = number << plan->bucket_shift;
    bucket->begin = store->begin + offset;
    bucket->length = sfx_min(store->length - offset, UINT64_C(1) << plan->bucket_shift);
    uint64_t first_byte = sfx_min(offset, plan->table_size);
    uint64_t bytes = sfx_min(plan->table_size - first_byte, bucket->length);
    widen(store->table + first_byte, bytes, bucket->values);
    memset(bucket->values + bytes, 0, (bucket->length - bytes) * sizeof(uint64_t));
    for (uint64_t thread = 0; thread < plan->threads; thread++) {
        load_entries(store, thread * plan->buckets + number, bucket);
    }
    mark_changes(bucket->values, bucket->length, bucket->changes);
}
