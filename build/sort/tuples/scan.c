/* Takes a sorter's partitions in order. One that fits is loaded. One that does not is distributed
 * again, by the range that it really has, so skew costs a pass only for the records that are
 * skewed. */
#include "build/sort/tuples/load.h"
#include "build/sort/tuples/sorter.h"
#include "io/base/memory.h"

/* The partition nearest to where an even share would begin, and the records before it. */
static uint64_t first_part_of(const sfx_partitions *set, uint64_t member, uint64_t *before) {
    uint64_t even = sfx_share(set->total, member, sfx_members(set->space));
    uint64_t part = 0;
    for (*before = 0;
         part < set->digit.parts && *before + sfx_partition_at(set, part)->count / 2 < even;
         part++) {
        *before += sfx_partition_at(set, part)->count;
    }
    return part;
}

uint64_t sfx_sorter_first_part(const sfx_sorter *sorter) {
    return first_part_of(sorter->partitions, sfx_member(sorter->space), &(uint64_t){0});
}

/* To the memory that is left now. */
static void fit_load(sfx_sorter *sorter) {
    uint64_t memory = sfx_min(sorter->load_memory, sfx_workspace_share(sorter->space, 1));
    sorter->capacity = sfx_min(sfx_load_capacity(sorter->partitions, memory), sorter->total);
}

static void begin_scan(sfx_sorter *sorter) {
    sfx_partitions *set = sorter->partitions;
    uint64_t member = sfx_member(sorter->space);
    sorter->scanning = true;
    sorter->own.end = sorter->total = set->total;
    set->unread.begin = first_part_of(set, member, &sorter->own.begin);
    if (member + 1 < sfx_members(sorter->space)) {
        set->unread.end = first_part_of(set, member + 1, &sorter->own.end);
    }
    for (uint64_t part = 0; part < set->unread.begin; part++) {
        const sfx_partition *earlier = sfx_partition_at(set, part);
        if (earlier->count > 0) {
            memcpy(sorter->last, earlier->bounds.highest, sizeof sorter->last);
        }
    }
    sorter->load = (sfx_tuples){.first = sorter->own.begin, .fields = set->fields};
    fit_load(sorter);
}

SFX_HOT static void feed_window(void *context, const sfx_task *task, const uint8_t *records,
                                uint64_t count) {
    const sfx_sorter *sorter = context;
    const sfx_fields fields = sorter->load.fields;
    for (uint64_t done = 0; done < count; done += SFX_BATCH) {
        sfx_batch batch;
        SFX_WITH_WORDS(fields.words, sfx_fetch_batch, fields.bytes, records + done * fields.bytes,
                       count - done, &batch);
        sfx_feed_records(sfx_sorter_feed(sorter, task->thread), &batch);
    }
}

static sfx_partitions *make_finer_set(sfx_sorter *sorter, const sfx_partition_files *files) {
    const sfx_partitions *set = files->set;
    const sfx_partition *partition = sfx_partition_at(set, files->part);
    /* A partition that took most of its set has a range that a few stray records stretch. */
    bool has_strays = partition->count > set->total / 2;
    sfx_bounds bounds = has_strays ? sfx_partition_typical_bounds(files) : partition->bounds;
    sfx_partitions shape = {.space = sorter->space,
                            .files = sfx_new_private_set(sorter->space),
                            .fields = set->fields,
                            .digit = sfx_make_digit(&bounds, set->fields.words),
                            .parent = sorter->partitions};
    shape.digit.has_strays = has_strays;
    sfx_size_digit(&shape, partition->count, 4 * partition->count,
                   sfx_workspace_share(sorter->space, 2),
                   sorter->capacity * set->fields.words * sizeof(uint64_t));
    return sfx_partitions_create(&shape);
}

/* From its end, so that its files shrink as the new ones grow. The load's memory buffers them. */
static bool split_partition(sfx_sorter *sorter, sfx_partition_files *files) {
    const sfx_partition *partition = sfx_partition_at(files->set, files->part);
    sfx_free(sorter->space->job, sorter->memory);
    sorter->memory = NULL;
    sfx_partitions *finer = make_finer_set(sorter, files);
    if (finer == NULL) {
        return false;
    }
    sorter->partitions = finer;
    sorter->expected = partition->count;
    bool ok = sfx_sorter_reopen(sorter, sfx_workspace_share(sorter->space, 1));
    for (uint64_t end = partition->count, begin; ok && end > 0; end = begin) {
        begin = end - sfx_min(end, sorter->capacity);
        ok = sfx_partition_read(files, (sfx_span){begin, end}, feed_window, sorter);
        sfx_partition_shorten(files, begin);
    }
    ok = ok && sfx_sorter_seal(sorter);
    fit_load(sorter);
    uint64_t checksum = 0;
    for (uint64_t part = 0; part < finer->digit.parts; part++) {
        checksum += sfx_partition_at(finer, part)->checksum;
    }
    return ok && (checksum == partition->checksum || sfx_partition_damaged(files));
}

/* The next partition of a set that has any record, or its number of parts. */
static uint64_t next_filled(const sfx_partitions *set) {
    uint64_t part = set->unread.begin;
    while (part < set->digit.parts && sfx_partition_at(set, part)->count == 0) {
        part++;
    }
    return part;
}

static void add_neighbours(sfx_sorter *sorter, uint64_t *records, uint64_t count) {
    uint64_t words = sorter->load.fields.words;
    uint64_t size = words * sizeof *records;
    memcpy(records - words, sorter->last, size);
    memcpy(sorter->last, records + (count - 1) * words, size);
    const sfx_partitions *set = sorter->partitions;
    while (set != NULL && next_filled(set) == set->digit.parts) {
        set = set->parent;
    }
    if (set != NULL) {
        memcpy(records + count * words, sfx_partition_at(set, next_filled(set))->bounds.lowest,
               size);
    }
}

static bool load_partition(sfx_sorter *sorter, sfx_partition_files *files) {
    const sfx_partitions *set = files->set;
    uint64_t words = set->fields.words;
    uint64_t count = sfx_partition_at(set, files->part)->count;
    if (sorter->memory == NULL) {
        sorter->memory = sfx_alloc_for_threads(sorter->space->job,
                                               (sorter->capacity + 3) * words * sizeof(uint64_t),
                                               sorter->space->threads);
    }
    uint64_t next = next_filled(set);
    bool comes_next =
        next < set->unread.end && sfx_partition_at(set, next)->count <= sorter->capacity;
    if (sorter->memory == NULL ||
        !sfx_load_partition(files, comes_next ? next : UINT64_MAX, sorter->memory + words)) {
        return false;
    }
    add_neighbours(sorter, sorter->memory + words, count);
    sorter->load.records = sorter->memory + words;
    sorter->load.count = count;
    return true;
}

/* Takes one step towards the next load. */
static bool take_partition(sfx_sorter *sorter) {
    sfx_partitions *set = sorter->partitions;
    uint64_t part = next_filled(set);
    if (part >= set->unread.end) {
        set->unread.begin = set->unread.end;
        sorter->partitions = sfx_partitions_destroy(set);
        return true;
    }
    set->unread.begin = part + 1;
    sfx_partition_files files;
    bool ok =
        (sfx_partition_find(&files, set, part) || sfx_partition_damaged(&files)) &&
        (sfx_partition_at(set, part)->count > sorter->capacity ? split_partition(sorter, &files)
                                                               : load_partition(sorter, &files));
    sfx_partition_files_close(&files);
    return ok;
}

static bool have_same_keys(const sfx_fields *fields, const uint64_t *a, const uint64_t *b,
                           size_t keys) {
    bool same = true;
    for (size_t i = 0; i < keys; i++) {
        same = same && sfx_field(fields, a, i) == sfx_field(fields, b, i);
    }
    return same;
}

uint64_t sfx_group_start(const sfx_sorter *sorter, const sfx_tuples *slice, size_t keys) {
    const sfx_tuples *load = &sorter->load;
    uint64_t words = load->fields.words;
    if (load->first > sorter->own.begin &&
        have_same_keys(&load->fields, load->records - words, slice->records, keys)) {
        return sorter->group_starts[keys - 1];
    }
    uint64_t low = 0;
    for (uint64_t high = slice->first - load->first; low < high;) {
        uint64_t middle = (low + high) / 2;
        bool same =
            have_same_keys(&load->fields, load->records + middle * words, slice->records, keys);
        low = same ? low : middle + 1;
        high = same ? middle : high;
    }
    return load->first + low;
}

static sfx_tuples slice_of(const sfx_sorter *sorter, uint64_t begin, uint64_t end) {
    const sfx_tuples *load = &sorter->load;
    return (sfx_tuples){load->records + (begin - load->first) * load->fields.words, end - begin,
                        begin, end == sorter->total, load->fields};
}

bool sfx_sorter_next_load(sfx_sorter *sorter) {
    sfx_tuples *load = &sorter->load;
    if (!sorter->scanning) {
        begin_scan(sorter);
    }
    for (size_t keys = 1; load->count > 0 && keys <= load->fields.keys; keys++) {
        sfx_tuples last =
            slice_of(sorter, load->first + load->count - 1, load->first + load->count);
        sorter->group_starts[keys - 1] = sfx_group_start(sorter, &last, keys);
    }
    load->first += load->count;
    load->count = sorter->popped = 0;
    while (load->count == 0 && sorter->partitions != NULL &&
           sfx_workspace_progress(sorter->space, load->first - sorter->own.begin,
                                  sorter->own.end - sorter->own.begin) &&
           take_partition(sorter)) {
    }
    if (load->count == 0) {
        sfx_free(sorter->space->job, sorter->memory);
        sorter->memory = NULL;
    }
    return load->count > 0;
}

typedef struct {
    const sfx_sorter *sorter;
    sfx_slice_function visit;
    void *context;
} visitor;

static void visit_slice(void *context, const sfx_task *task) {
    const visitor *self = context;
    self->visit(self->context, task, slice_of(self->sorter, task->begin, task->end));
}

bool sfx_sorter_visit(const sfx_sorter *sorter, sfx_span span, uint64_t unit,
                      sfx_slice_function visit, void *context) {
    unit = sfx_task_unit(sorter->space, span.end - span.begin, sfx_min(unit, SFX_MAX_SLICE));
    return sfx_run_tasks(sorter->space, span, unit, visit_slice,
                         &(visitor){sorter, visit, context});
}

bool sfx_sorter_scan(sfx_sorter *sorter, uint64_t unit, sfx_slice_function visit, void *context) {
    const sfx_job *job = sorter->space->job;
    const sfx_tuples *load = &sorter->load;
    while (sfx_sorter_next_load(sorter)) {
        sfx_sorter_visit(sorter, (sfx_span){load->first, load->first + load->count}, unit, visit,
                         context);
    }
    sfx_sorter_close(sorter);
    return sfx_ok(job);
}
