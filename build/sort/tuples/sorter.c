/* A most-significant-digit radix sort whose first digits are disk partitions. Records that outgrow
 * the memory are distributed by the range of their first field. Partitions are then taken in order:
 * one that fits is split into buckets in memory, which the threads sort; one that does not is
 * distributed again, by the range that it really has. So skew costs a pass, and only for the
 * records that are skewed. The kernel writes behind and reads the next partition ahead. */
#include "build/sort/tuples/sorter.h"

#include "build/sort/tuples/in_cache.h"
#include "io/base/memory.h"

#include <omp.h>

/* An append to a partition averages at least this, if the memory allows FEWEST_PARTS of them. */
#define LEAST_APPEND (64 * SFX_KIB)

enum { FEWEST_PARTS = 8, BUCKET_RECORDS = 1 << 12, LEAST_CAPACITY = 4 };

static uint64_t half_words(const sfx_sorter *sorter) {
    return sorter->capacity / 2 * sorter->fields.words;
}

bool sfx_sorter_open(sfx_sorter *sorter, sfx_workspace *space, const void *limits, size_t fields,
                     sfx_sorter_size size) {
    uint64_t values[SFX_MAX_FIELDS];
    memcpy(values, limits, fields * sizeof *values);
    *sorter = (sfx_sorter){
        .space = space,
        .fields = sfx_make_fields(values, fields, size.keys, space->tuning->field_bits),
        .expected = size.count};
    uint64_t record_size = 8 * sorter->fields.words;
    uint64_t forced = space->tuning->sorter_records;
    uint64_t fitting = forced != 0 ? forced : size.memory / record_size;
    sorter->capacity = sfx_max(sfx_min(fitting, 2 * size.count), LEAST_CAPACITY);
    sorter->at = sorter->memory = sfx_alloc(space->job, sorter->capacity * record_size);
    sorter->end = sorter->memory == NULL ? NULL : sorter->memory + half_words(sorter);
    return sorter->memory != NULL;
}

void sfx_sorter_close(sfx_sorter *sorter) {
    while (sorter->partitions != NULL) {
        sorter->partitions = sfx_partitions_destroy(sorter->partitions);
    }
    if (sorter->space != NULL) {
        sfx_free(sorter->space->job, sorter->memory);
    }
    *sorter = (sfx_sorter){0};
}

/* Starts a set of partitions for `count` records, aiming at half the capacity for each. */
static bool begin_partitions(sfx_sorter *sorter, const sfx_bounds *bounds, uint64_t count) {
    uint64_t words = sorter->fields.words;
    uint64_t most = sfx_clamp(8 * half_words(sorter) / LEAST_APPEND, FEWEST_PARTS, SFX_MAX_PARTS);
    uint64_t forced = sorter->space->tuning->fan_out;
    uint64_t parts =
        forced != 0 ? forced : sfx_clamp(2 * count / sorter->capacity + 1, FEWEST_PARTS, most);
    sfx_partitions *set =
        sfx_partitions_create(sorter->space, words, sfx_make_digit(bounds, words, parts));
    if (set != NULL) {
        set->parent = sorter->partitions;
        sorter->partitions = set;
    }
    return set != NULL;
}

static sfx_run pushed_run(const sfx_sorter *sorter) {
    return (sfx_run){.records = sorter->memory,
                     .count = (uint64_t)(sorter->at - sorter->memory) / sorter->fields.words,
                     .words = sorter->fields.words};
}

void sfx_sorter_spill(sfx_sorter *sorter) {
    sfx_run run = pushed_run(sorter);
    sfx_bounds bounds = {.highest = {sorter->fields.highest}};
    sorter->at = sorter->memory;
    if (sfx_ok(sorter->space->job) &&
        (sorter->partitions != NULL || begin_partitions(sorter, &bounds, sorter->expected)) &&
        sfx_partitions_add(sorter->partitions, &run, sorter->memory + half_words(sorter))) {
        sorter->spilled += run.count;
    }
}

static bool is_intact(const sfx_partition *partition, const sfx_file *file, uint64_t checksum) {
    return checksum == partition->checksum || sfx_scratch_damaged(file->job, file->path.text);
}

/* Sorts a run, which `source` describes, into `out`. From there it is popped. */
static bool sort_run(sfx_sorter *sorter, const sfx_run *run, const sfx_partition *source,
                     uint64_t *out) {
    const sfx_workspace *space = sorter->space;
    uint64_t parts = sfx_min(run->count / BUCKET_RECORDS + 1, SFX_MAX_PARTS);
    sfx_digit digit = sfx_make_digit(&source->bounds, run->words, parts);
    uint64_t starts[SFX_MAX_PARTS + 1];
    if (!sfx_split(space, run, &digit, out, starts) ||
        (run->file != NULL && !is_intact(source, run->file, *run->checksum))) {
        return false;
    }
#pragma omp parallel for num_threads(space->threads) schedule(dynamic) if (parts > 1)
    for (uint64_t part = 0; part < parts; part++) {
        sfx_sort_records(
            out + starts[part] * run->words, starts[part + 1] - starts[part], &sorter->fields,
            sfx_workspace_scratch(space, (uint64_t)omp_get_thread_num()), space->cached_records,
            sfx_vector_level_up_to(space->tuning->vector_level));
    }
    sorter->at = out;
    sorter->end = out + run->count * run->words;
    return true;
}

/* Distributes a partition from its end, so that its file shrinks as the new ones grow. */
static bool split_partition(sfx_sorter *sorter, uint64_t part, const sfx_file *file) {
    sfx_partitions *set = sorter->partitions;
    const sfx_partition *partition = &set->parts[part];
    /* A partition that took most of its set has a range that a few stray records stretch. */
    sfx_bounds bounds = partition->count > set->total / 2
                            ? sfx_partition_typical_bounds(set, part, file)
                            : partition->bounds;
    bool ok = begin_partitions(sorter, &bounds, partition->count);
    uint64_t checksum = 0;
    while (ok && partition->count > 0) {
        uint64_t count = sfx_min(partition->count, sorter->capacity);
        sfx_run run = {NULL, file, partition->count - count, count, set->words, &checksum};
        ok = sfx_partitions_add(sorter->partitions, &run, sorter->memory) &&
             sfx_partition_shorten(set, part, file, run.first);
        sfx_partition_read_ahead(set, part, sorter->capacity);
    }
    return ok && is_intact(partition, file, checksum);
}

static bool load_partition(sfx_sorter *sorter, uint64_t part, const sfx_file *file) {
    sfx_partitions *set = sorter->partitions;
    sfx_run run = {NULL, file, 0, set->parts[part].count, set->words, &(uint64_t){0}};
    sfx_partition_read_ahead(set, part + 1, sorter->capacity);
    sorter->loaded += run.count;
    return sort_run(sorter, &run, &set->parts[part], sorter->memory) &&
           sfx_partition_shorten(set, part, file, 0) &&
           sfx_workspace_progress(sorter->space, sorter->loaded, sorter->spilled);
}

/* Takes one step towards the next sorted records. */
static bool take_partition(sfx_sorter *sorter) {
    sfx_partitions *set = sorter->partitions;
    if (set->next == set->digit.parts) {
        sorter->partitions = sfx_partitions_destroy(set);
        return true;
    }
    uint64_t part = set->next++;
    if (set->parts[part].count == 0) {
        return true;
    }
    sfx_file file;
    bool ok = sfx_partition_open(set, part, &file) &&
              (set->parts[part].count > sorter->capacity ? split_partition(sorter, part, &file)
                                                         : load_partition(sorter, part, &file));
    sfx_file_close(&file);
    return ok;
}

static void end_pushing(sfx_sorter *sorter) {
    sfx_run run = pushed_run(sorter);
    if (sorter->partitions != NULL) {
        sfx_sorter_spill(sorter);
    }
    sorter->popping = true;
    sorter->at = sorter->end = sorter->memory;
    if (sorter->partitions == NULL && run.count > 0 &&
        sfx_workspace_progress(sorter->space, 0, 0)) {
        sfx_partition all = {.bounds = sfx_empty_bounds()};
        sfx_widen_bounds(&all.bounds, run.records, run.count, run.words);
        sort_run(sorter, &run, &all, sorter->memory + half_words(sorter));
    }
}

bool sfx_sorter_refill(sfx_sorter *sorter) {
    if (!sorter->popping) {
        end_pushing(sorter);
    }
    while (sorter->at == sorter->end && sorter->partitions != NULL && sfx_ok(sorter->space->job) &&
           take_partition(sorter)) {
    }
    return sorter->at != sorter->end && sfx_ok(sorter->space->job);
}
