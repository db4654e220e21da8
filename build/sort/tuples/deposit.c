/* Moves records from trays to buffers, and from those to the partitions' files. */
#include "build/sort/tuples/deposit.h"

#include "io/base/memory.h"

/* A thread's trays stay in its cache. One that is as large as a good append needs no buffer. */
#define TRAYS_SIZE (256 * SFX_KIB)
#define GOOD_APPEND (64 * SFX_KIB)
#define LARGEST_APPEND (256 * SFX_KIB)

enum { LEAST_TRAY = 256, CACHE_LINE = 64 };

/* The files of one set share this part of the job's limit on dirty pages. */
enum { DIRTY_SHARE = 8 };

typedef struct {
    _Alignas(CACHE_LINE) pthread_mutex_t lock; /* also of the partition's entry in the table */
    uint8_t *bytes;
    uint64_t used;
} buffer;

typedef struct {
    uint8_t *at;
    uint8_t *end;
} record_tray;

typedef struct {
    sfx_batch *tuples;
    record_tray *trays;
    uint8_t *spare;
    sfx_partition *summary; /* of what it is writing */
} worker;

struct sfx_deposit {
    sfx_partitions *set;
    uint64_t number;
    uint64_t tray_size; /* both in bytes, of whole records */
    uint64_t buffer_size;
    _Atomic uint64_t on_disk; /* as the job's gauge has it */
    uint8_t *table;
    buffer *buffers;
    worker *workers;
};

static uint64_t memory_for_trays(const sfx_workspace *space, uint64_t memory, uint64_t parts) {
    return sfx_min(space->threads * sfx_max(TRAYS_SIZE, parts * LEAST_TRAY), memory / 4);
}

uint64_t sfx_parts_for_appends(const sfx_workspace *space, uint64_t memory, uint64_t size) {
    uint64_t each = size + sizeof(uint32_t) * SFX_MAX_BUCKETS / 2;
    uint64_t buffers = (memory - memory_for_trays(space, memory, memory / size)) / each;
    return buffers - sfx_min(buffers, space->threads);
}

/* Appends of whole pages spare the kernel from reading one back to complete it. */
static uint64_t whole_records(uint64_t size, uint64_t bytes) {
    uint64_t pages = SFX_PAGE * (bytes >> sfx_trailing_zeros(bytes));
    uint64_t unit = size >= 4 * pages ? pages : bytes;
    return sfx_max(size / unit * unit, bytes);
}

/* All but the trays and buffers. A team needs room for another member's table while it seals. */
static uint64_t bookkeeping_size(const sfx_partitions *set) {
    const sfx_digit *digit = &set->digit;
    uint64_t a_thread = sizeof(worker) + sizeof(sfx_batch) + sfx_partition_entry_size(digit) +
                        digit->parts * sizeof(record_tray);
    return (set->space->team == NULL ? 1 : 2) * sfx_partition_table_size(digit) +
           digit->parts * (sizeof(buffer) + CACHE_LINE) + set->space->threads * a_thread;
}

static void choose_sizes(sfx_deposit *self, uint64_t memory, uint64_t count) {
    const sfx_workspace *space = self->set->space;
    uint64_t bytes = self->set->fields.bytes;
    uint64_t parts = self->set->digit.parts;
    uint64_t forced = space->tuning->sorter_records * bytes;
    memory = sfx_min(memory, sfx_workspace_share(space, 1));
    memory -= sfx_min(memory / 4 * 3, bookkeeping_size(self->set));
    uint64_t trays = memory_for_trays(space, memory, parts);
    uint64_t tray = forced != 0 ? forced / 8 : trays / space->threads / parts;
    uint64_t append = sfx_tuned(forced / 2, (memory - trays) / (parts + space->threads));
    bool direct = forced == 0 && (tray >= GOOD_APPEND || self->set->memory != NULL);
    self->tray_size = whole_records(sfx_min(tray, count * bytes), bytes);
    self->buffer_size =
        direct ? 0 : whole_records(sfx_min(sfx_min(append, LARGEST_APPEND), count * bytes), bytes);
}

/* Hands out the pieces of one allocation; or, from NULL, only adds up their sizes. */
typedef struct {
    uint8_t *base;
    uint64_t used;
} arena;

static void *take(arena *from, uint64_t size) {
    uint8_t *piece = from->base == NULL ? NULL : from->base + from->used;
    from->used += sfx_round_up(size, CACHE_LINE);
    return piece;
}

static void lay_out(sfx_deposit *self, arena *from) {
    const sfx_digit *digit = &self->set->digit;
    uint64_t threads = self->set->space->threads;
    take(from, sizeof *self);
    self->table = take(from, sfx_partition_table_size(digit));
    self->buffers = take(from, digit->parts * sizeof(buffer));
    self->workers = take(from, threads * sizeof(worker));
    for (uint64_t part = 0; part < digit->parts; part++) {
        buffer made = {PTHREAD_MUTEX_INITIALIZER, take(from, self->buffer_size), 0};
        if (from->base != NULL) {
            self->buffers[part] = made;
        }
    }
    for (uint64_t thread = 0; thread < threads; thread++) {
        worker made = {.trays = take(from, digit->parts * sizeof(record_tray))};
        made.tuples = take(from, sizeof(sfx_batch));
        made.spare = take(from, self->buffer_size);
        made.summary = take(from, sfx_partition_entry_size(digit));
        uint8_t *bytes = take(from, digit->parts * self->tray_size);
        for (uint64_t part = 0; from->base != NULL && part < digit->parts; part++) {
            self->workers[thread] = made;
            made.trays[part].at = bytes + part * self->tray_size;
            made.trays[part].end = made.trays[part].at + self->tray_size;
        }
    }
}

sfx_deposit *sfx_deposit_open(sfx_partitions *set, uint64_t memory, uint64_t count) {
    const sfx_workspace *space = set->space;
    /* A deposit's number tells which member wrote it. */
    uint64_t writers = set->files.shared ? sfx_members(space) : 1;
    uint64_t first = sfx_round_up(set->deposits, writers);
    sfx_deposit shape = {.set = set, .number = first + sfx_member(space) % writers};
    choose_sizes(&shape, memory, count);
    arena sizes = {0};
    lay_out(&shape, &sizes);
    sfx_deposit *self = sfx_alloc_for_threads(space->job, sizes.used, space->threads);
    if (self != NULL) {
        memcpy(self, &shape, sizeof shape);
        lay_out(self, &(arena){(uint8_t *)self, 0});
        set->deposits = first + writers;
    }
    return self;
}

void sfx_deposit_close(sfx_deposit *deposit) {
    if (deposit != NULL) {
        sfx_job *job = deposit->set->space->job;
        atomic_fetch_sub(&job->scratch.now, atomic_load(&deposit->on_disk));
        sfx_free(job, deposit);
    }
}

sfx_feed sfx_deposit_feed(sfx_deposit *deposit, uint64_t thread) {
    return (sfx_feed){deposit, thread, deposit->workers[thread].tuples};
}

SFX_INLINE void widen_bounds(uint64_t words, const sfx_batch *batch, sfx_bounds *restrict bounds) {
    for (uint64_t i = 0; i < batch->count; i++) {
        uint64_t record[SFX_MAX_WORDS];
        sfx_record_in_batch(words, batch, i, record);
        if (sfx_record_less(words, record, bounds->lowest)) {
            memcpy(bounds->lowest, record, words * sizeof *record);
        }
        if (sfx_record_less(words, bounds->highest, record)) {
            memcpy(bounds->highest, record, words * sizeof *record);
        }
    }
}

SFX_INLINE void summarise_records(uint64_t words, const sfx_partitions *set, const uint8_t *records,
                                  sfx_partition *restrict summary) {
    uint64_t bytes = set->fields.bytes;
    sfx_bounds bounds = {0};
    sfx_fetch_record(words, bytes, records, bounds.lowest);
    sfx_fetch_record(words, bytes, records, bounds.highest);
    for (uint64_t done = 0; done < summary->count; done += SFX_BATCH) {
        sfx_batch batch;
        uint16_t buckets[SFX_BATCH];
        sfx_fetch_batch(words, bytes, records + done * bytes, summary->count - done, &batch);
        sfx_find_buckets(&set->digit, &batch, buckets);
        for (uint64_t i = 0; i < batch.count; i++) {
            summary->in_bucket[buckets[i]]++;
        }
        summary->checksum += sfx_batch_checksum(words, &batch);
        widen_bounds(words, &batch, &bounds);
    }
    summary->bounds = bounds;
}

SFX_HOT static void summarise(const sfx_partitions *set, const uint8_t *records, uint64_t count,
                              sfx_partition *summary) {
    memset(summary, 0, sfx_partition_entry_size(&set->digit));
    summary->count = count;
    SFX_WITH_WORDS(set->fields.words, summarise_records, set, records, summary);
}

static void write_to_file(sfx_deposit *self, uint64_t part, uint64_t offset, const uint8_t *bytes,
                          uint64_t size) {
    const sfx_partitions *set = self->set;
    sfx_job *job = set->space->job;
    sfx_path path;
    sfx_file file = {0};
    if (sfx_file_set_path(set->space, set->files, self->number, part, &path) &&
        sfx_file_reopen(&file, job, path.text)) {
        file.dirty_limit = sfx_ceil_div(job->dirty_limit, DIRTY_SHARE * set->digit.parts);
        sfx_file_write_at(&file, offset, bytes, size);
        atomic_fetch_add(&self->on_disk, size);
        sfx_gauge_add(&job->scratch, size);
    }
    sfx_file_close(&file);
}

static void append(sfx_deposit *self, const worker *writer, uint64_t part, const uint8_t *bytes,
                   uint64_t size) {
    const sfx_partitions *set = self->set;
    if (size == 0 || !sfx_ok(set->space->job)) {
        return;
    }
    summarise(set, bytes, size / set->fields.bytes, writer->summary);
    sfx_partition *partition = sfx_partition_in(&set->digit, self->table, part);
    pthread_mutex_lock(&self->buffers[part].lock);
    uint64_t first = partition->count;
    sfx_partition_merge(set, partition, writer->summary);
    pthread_mutex_unlock(&self->buffers[part].lock);
    if (set->memory == NULL) {
        write_to_file(self, part, first * set->fields.bytes, bytes, size);
    } else if (set->total + first + writer->summary->count <= set->room) {
        memcpy(set->memory + (set->total + first) * set->fields.bytes, bytes, size);
    } else {
        sfx_record_failure(set->space->job, SFX_ERROR_INDEX,
                           "a fault in this machine's memory, or in suffice: a sorter overflows");
    }
}

static void move_tray(sfx_deposit *self, worker *mover, record_tray *tray, uint64_t part) {
    const uint8_t *from = tray->end - self->tray_size;
    uint64_t left = (uint64_t)(tray->at - from);
    tray->at -= left;
    if (self->buffer_size == 0) {
        append(self, mover, part, from, left);
        return;
    }
    buffer *shared = &self->buffers[part];
    for (uint64_t size; left > 0; left -= size, from += size) {
        pthread_mutex_lock(&shared->lock);
        size = sfx_min(left, self->buffer_size - shared->used);
        memcpy(shared->bytes + shared->used, from, size);
        shared->used += size;
        bool is_full = shared->used == self->buffer_size;
        if (is_full) {
            uint8_t *full = shared->bytes;
            shared->bytes = mover->spare;
            shared->used = 0;
            mover->spare = full;
        }
        pthread_mutex_unlock(&shared->lock);
        if (is_full) {
            append(self, mover, part, mover->spare, self->buffer_size);
        }
    }
}

SFX_INLINE void fill_trays(uint64_t words, sfx_feed feed, const sfx_batch *restrict records,
                           const uint16_t *restrict parts) {
    worker *mover = &feed.deposit->workers[feed.thread];
    record_tray *trays = mover->trays;
    uint64_t bytes = feed.deposit->set->fields.bytes;
    for (uint64_t i = 0, count = records->count; i < count; i++) {
        uint64_t record[SFX_MAX_WORDS];
        record_tray *tray = &trays[parts[i]];
        uint8_t *at = tray->at;
        bool fills = (tray->at = at + bytes) == tray->end;
        sfx_record_in_batch(words, records, i, record);
        sfx_store_record(words, bytes, record, at);
        if (__builtin_expect(fills, 0)) {
            move_tray(feed.deposit, mover, tray, parts[i]);
        }
    }
}

SFX_HOT void sfx_feed_records(sfx_feed feed, const sfx_batch *records) {
    uint16_t parts[SFX_BATCH];
    sfx_find_parts(&feed.deposit->set->digit, records, parts);
    SFX_WITH_WORDS(feed.deposit->set->fields.words, fill_trays, feed, records, parts);
}

SFX_HOT void sfx_feed_tuples(sfx_feed feed) {
    sfx_batch records;
    sfx_pack_batch(&feed.deposit->set->fields, feed.tuples, &records);
    feed.tuples->count = 0;
    sfx_feed_records(feed, &records);
}

/* A task for each thread's trays, and then one for each partition's buffer. */
static void empty_trays(void *context, const sfx_task *task) {
    sfx_deposit *self = context;
    worker *mover = &self->workers[task->begin];
    sfx_feed_tuples(sfx_deposit_feed(self, task->begin));
    for (uint64_t part = 0; part < self->set->digit.parts; part++) {
        move_tray(self, mover, &mover->trays[part], part);
    }
}

static void empty_buffer(void *context, const sfx_task *task) {
    sfx_deposit *self = context;
    const buffer *rest = &self->buffers[task->begin];
    append(self, &self->workers[task->thread], task->begin, rest->bytes, rest->used);
}

static void add_table(void *context, void *table) {
    sfx_partitions *set = context;
    for (uint64_t part = 0; part < set->digit.parts; part++) {
        const sfx_partition *more = sfx_partition_in(&set->digit, table, part);
        sfx_partition_merge(set, sfx_partition_at(set, part), more);
        set->total += more->count;
    }
}

bool sfx_deposit_seal(sfx_deposit *deposit) {
    sfx_partitions *set = deposit->set;
    const sfx_workspace *space = set->space;
    if (!sfx_run_tasks(space, (sfx_span){0, space->threads}, 1, empty_trays, deposit) ||
        !sfx_run_tasks(space, (sfx_span){0, set->digit.parts}, 1, empty_buffer, deposit)) {
        return false;
    }
    if (!set->files.shared || space->team == NULL) {
        add_table(set, deposit->table);
    } else if (!sfx_workspace_meet(space) ||
               !sfx_team_show(space->team, deposit->table, sfx_partition_table_size(&set->digit),
                              add_table, set)) {
        return false;
    }
    atomic_fetch_sub(&space->job->scratch.now, atomic_exchange(&deposit->on_disk, 0));
    sfx_partitions_count_on_disk(set, set->total);
    return true;
}
