/* Finds, maps and removes the files of disk partitions. */
#include "build/sort/tuples/disk_partitions.h"

#include "build/sort/tuples/in_cache.h"
#include "io/base/folder.h"
#include "io/base/memory.h"

void sfx_partition_merge(const sfx_partitions *set, sfx_partition *into,
                         const sfx_partition *more) {
    if (more->count == 0) {
        return;
    }
    uint64_t words = set->fields.words;
    sfx_bounds *bounds = &into->bounds;
    if (into->count == 0 || sfx_record_less(words, more->bounds.lowest, bounds->lowest)) {
        memcpy(bounds->lowest, more->bounds.lowest, sizeof bounds->lowest);
    }
    if (into->count == 0 || sfx_record_less(words, bounds->highest, more->bounds.highest)) {
        memcpy(bounds->highest, more->bounds.highest, sizeof bounds->highest);
    }
    into->count += more->count;
    into->checksum += more->checksum;
    for (uint64_t bucket = 0; bucket < set->digit.buckets; bucket++) {
        into->in_bucket[bucket] += more->in_bucket[bucket];
    }
}

sfx_partitions *sfx_partitions_create(const sfx_partitions *shape) {
    uint64_t table = sfx_partition_table_size(&shape->digit);
    sfx_partitions *set =
        sfx_alloc(shape->space->job, sizeof *set + table + shape->room * shape->fields.bytes);
    if (set != NULL) {
        *set = *shape;
        set->table = (uint8_t *)(set + 1);
        set->memory = shape->room == 0 ? NULL : set->table + table;
        set->unread = (sfx_span){0, set->digit.parts};
    }
    return set;
}

void sfx_partitions_count_on_disk(sfx_partitions *set, uint64_t records) {
    uint64_t bytes = set->memory != NULL ? 0 : records * set->fields.bytes;
    sfx_gauge_add(&set->space->job->scratch, bytes - set->on_disk);
    set->on_disk = bytes;
}

static bool path_of(const sfx_partitions *set, uint64_t deposit, uint64_t part, sfx_path *path) {
    return sfx_file_set_path(set->space, set->files, deposit, part, path);
}

sfx_partitions *sfx_partitions_destroy(sfx_partitions *set) {
    sfx_partitions *parent = set->parent;
    bool has_private_files = !set->files.shared && set->memory == NULL;
    for (uint64_t part = set->unread.begin; has_private_files && part < set->unread.end; part++) {
        sfx_path path;
        for (uint64_t i = 0; i < set->deposits && path_of(set, i, part, &path); i++) {
            sfx_folder_remove(path.text);
        }
    }
    if (set->files.kept) {
        set->space->retired += set->on_disk;
    } else {
        sfx_partitions_count_on_disk(set, 0);
    }
    sfx_free(set->space->job, set);
    return parent;
}

bool sfx_partition_find(sfx_partition_files *files, sfx_partitions *set, uint64_t part) {
    uint64_t *starts = sfx_alloc(set->space->job, (set->deposits + 1) * sizeof *starts);
    *files = (sfx_partition_files){set, part, starts};
    if (starts == NULL) {
        return false;
    }
    uint64_t count = sfx_partition_at(set, part)->count;
    sfx_path path;
    for (uint64_t i = 0; set->memory == NULL && i < set->deposits && path_of(set, i, part, &path);
         i++) {
        starts[i + 1] = starts[i] + sfx_status_of(path.text).size / set->fields.bytes;
    }
    return set->memory != NULL || starts[set->deposits] == count;
}

void sfx_partition_files_close(sfx_partition_files *files) {
    sfx_free(files->set->space->job, files->starts);
}

bool sfx_partition_damaged(const sfx_partition_files *files) {
    sfx_path path;
    return path_of(files->set, 0, files->part, &path) &&
           sfx_scratch_damaged(files->set->space->job, path.text);
}

typedef struct {
    const sfx_partition_files *files;
    sfx_window_function visit;
    void *context;
} reading;

/* A mapped window past the end of a file is a signal, so the size is looked at again. */
static void map_window(const reading *self, const sfx_task *task, uint64_t deposit, sfx_span span) {
    const sfx_partitions *set = self->files->set;
    uint64_t bytes = set->fields.bytes;
    uint64_t count = span.end - span.begin;
    sfx_path path;
    sfx_file file = {0};
    const uint8_t *window = NULL;
    if (path_of(set, deposit, self->files->part, &path) &&
        sfx_file_open(&file, set->space->job, path.text) &&
        (sfx_file_size(&file) >= span.end * bytes || sfx_scratch_damaged(file.job, path.text))) {
        window = sfx_file_map_window(&file, span.begin * bytes, count * bytes);
    }
    sfx_file_close(&file);
    if (window != NULL) {
        self->visit(self->context, task, window, count);
        sfx_file_unmap_window(window, count * bytes);
    }
}

static void read_window(void *context, const sfx_task *task) {
    const reading *self = context;
    const sfx_partitions *set = self->files->set;
    const uint64_t *starts = self->files->starts;
    if (set->memory != NULL) {
        self->visit(self->context, task, set->memory + task->begin * set->fields.bytes,
                    task->end - task->begin);
        return;
    }
    for (uint64_t i = 0; i < set->deposits && sfx_ok(set->space->job); i++) {
        uint64_t begin = sfx_max(task->begin, starts[i]);
        uint64_t end = sfx_min(task->end, starts[i + 1]);
        if (begin < end) {
            map_window(self, task, i, (sfx_span){begin - starts[i], end - starts[i]});
        }
    }
}

bool sfx_partition_read(const sfx_partition_files *files, sfx_span span, sfx_window_function visit,
                        void *context) {
    const sfx_partitions *set = files->set;
    uint64_t unit = sfx_task_unit(set->space, 2 * (span.end - span.begin), sfx_window_records(set));
    return sfx_run_tasks(set->space, span, unit, read_window, &(reading){files, visit, context});
}

typedef struct {
    const sfx_fields *fields;
    uint64_t *record;
} draw;

static void draw_record(void *context, const sfx_task *task, const uint8_t *records,
                        uint64_t count) {
    (void)task;
    (void)count;
    const draw *self = context;
    sfx_fetch_record(self->fields->words, self->fields->bytes, records, self->record);
}

sfx_bounds sfx_partition_typical_bounds(const sfx_partition_files *files) {
    enum { DRAWS = 24 };
    const sfx_partition *partition = sfx_partition_at(files->set, files->part);
    const sfx_fields *fields = &files->set->fields;
    uint64_t words = fields->words;
    uint64_t draws = sfx_min(DRAWS, partition->count);
    uint64_t drawn[DRAWS * SFX_MAX_WORDS] = {0};
    uint64_t scratch[DRAWS * (SFX_MAX_WORDS + 1)];
    for (uint64_t i = 0; i < draws; i++) {
        uint64_t place = sfx_share(partition->count, 2 * i + 1, 2 * draws);
        if (!sfx_partition_read(files, (sfx_span){place, place + 1}, draw_record,
                                &(draw){fields, drawn + i * words})) {
            return partition->bounds;
        }
    }
    sfx_sort_records(drawn, draws,
                     &(sfx_record_sort){words, 64 * words, scratch, DRAWS, SFX_VECTOR_NONE});
    sfx_bounds bounds = {0};
    memcpy(bounds.lowest, drawn + words, words * sizeof *drawn);
    memcpy(bounds.highest, drawn + (draws - 2) * words, words * sizeof *drawn);
    return bounds;
}

static void shorten_file(const sfx_partitions *set, const char *path, uint64_t count) {
    sfx_file file = {0};
    if (count == 0) {
        sfx_workspace_remove(set->space, path);
    } else if (sfx_file_reopen(&file, set->space->job, path)) {
        sfx_file_truncate(&file, count * set->fields.bytes);
    }
    sfx_file_close(&file);
}

void sfx_partition_shorten(sfx_partition_files *files, uint64_t count) {
    sfx_partitions *set = files->set;
    uint64_t *starts = files->starts;
    if (set->files.kept || set->memory != NULL) {
        return;
    }
    uint64_t freed = starts[set->deposits] - count;
    sfx_path path;
    for (uint64_t i = set->deposits; i-- > 0 && starts[i + 1] > count;) {
        if (starts[i + 1] > starts[i] && path_of(set, i, files->part, &path)) {
            shorten_file(set, path.text, count - sfx_min(count, starts[i]));
        }
        starts[i + 1] = count;
    }
    sfx_partitions_count_on_disk(set, set->on_disk / set->fields.bytes - freed);
}

void sfx_partition_read_ahead(const sfx_partitions *set, uint64_t part) {
    sfx_path path;
    for (uint64_t i = 0; set->memory == NULL && i < set->deposits && path_of(set, i, part, &path);
         i++) {
        sfx_job quiet = {0};
        sfx_file file = {0};
        if (sfx_file_open(&file, &quiet, path.text)) {
            sfx_file_start_reading(&file, 0, sfx_file_size(&file));
        }
        sfx_file_close(&file);
    }
}

typedef struct {
    sfx_file_set files;
    sfx_fields fields;
    sfx_digit digit; /* without a spread */
    uint64_t deposits;
    uint64_t total;
} saved_set;

void sfx_partitions_save(const sfx_partitions *set, sfx_container_writer *note) {
    saved_set saved = {0};
    if (set != NULL) {
        saved = (saved_set){set->files, set->fields, set->digit, set->deposits, set->total};
    }
    sfx_writer_append(note, &saved, sizeof saved);
    if (set != NULL) {
        sfx_writer_append(note, set->table, sfx_partition_table_size(&set->digit));
    }
}

static void read_table_without_buckets(sfx_partitions *set, sfx_cursor *note, uint64_t entry_size) {
    for (uint64_t part = 0; part < set->digit.parts; part++) {
        sfx_partition *partition = sfx_partition_at(set, part);
        uint32_t in_bucket[SFX_MAX_BUCKETS];
        sfx_cursor_read(note, partition, sizeof *partition);
        sfx_cursor_read(note, in_bucket, entry_size - sizeof *partition);
        partition->in_bucket[0] = (uint32_t)partition->count;
    }
}

/* A table that was made under a larger budget may not fit. Its partitions are then too large to be
 * loaded, and will be split, so their buckets are of no use. */
sfx_partitions *sfx_partitions_restore(sfx_workspace *space, sfx_cursor *note) {
    saved_set saved;
    sfx_cursor_read(note, &saved, sizeof saved);
    sfx_partitions shape = {.space = space,
                            .files = saved.files,
                            .fields = saved.fields,
                            .digit = saved.digit,
                            .deposits = saved.deposits,
                            .total = saved.total};
    uint64_t limit = space->job->memory_limit;
    bool fits = limit == 0 || sfx_partition_table_size(&saved.digit) <= limit / SFX_TABLE_SHARE;
    shape.digit.buckets = fits ? saved.digit.buckets : 1;
    sfx_partitions *set = saved.digit.parts == 0 ? NULL : sfx_partitions_create(&shape);
    if (set == NULL) {
        return NULL;
    }
    if (fits) {
        sfx_cursor_read(note, set->table, sfx_partition_table_size(&set->digit));
    } else {
        read_table_without_buckets(set, note, sfx_partition_entry_size(&saved.digit));
    }
    sfx_partitions_count_on_disk(set, set->total);
    return set;
}

typedef struct {
    const sfx_fields *fields;
    _Atomic uint64_t checksum;
} inspection;

static void inspect(void *context, const sfx_task *task, const uint8_t *records, uint64_t count) {
    (void)task;
    inspection *self = context;
    const sfx_fields *fields = self->fields;
    uint64_t checksum = 0;
    for (uint64_t done = 0; done < count; done += SFX_BATCH) {
        sfx_batch batch;
        sfx_fetch_batch(fields->words, fields->bytes, records + done * fields->bytes, count - done,
                        &batch);
        checksum += sfx_batch_checksum(fields->words, &batch);
    }
    atomic_fetch_add(&self->checksum, checksum);
}

bool sfx_partitions_are_sound(sfx_partitions *set) {
    sfx_span own = sfx_own_span(set->space, set->digit.parts);
    bool sound = true;
    for (uint64_t part = own.begin; sound && part < own.end; part++) {
        const sfx_partition *partition = sfx_partition_at(set, part);
        inspection found = {.fields = &set->fields};
        sfx_partition_files files;
        sound = sfx_partition_find(&files, set, part) &&
                sfx_partition_read(&files, (sfx_span){0, partition->count}, inspect, &found) &&
                atomic_load(&found.checksum) == partition->checksum;
        sfx_partition_files_close(&files);
    }
    return sound;
}
