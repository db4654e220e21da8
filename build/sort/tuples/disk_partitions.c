/* Appends tuples to the files of their disk partitions, and reads those back. */
#include "build/sort/tuples/disk_partitions.h"

#include "build/sort/tuples/in_cache.h"
#include "io/base/folder.h"
#include "io/base/memory.h"

#include <inttypes.h>

/* Each has a file open. */
enum { MAX_WRITERS = 4 };

/* The files of one set share this part of the job's limit on dirty pages. */
enum { DIRTY_SHARE = 8 };

sfx_partitions *sfx_partitions_create(sfx_workspace *space, uint64_t words, sfx_digit digit) {
    sfx_partitions *set = sfx_alloc(space->job, sizeof *set + digit.parts * sizeof(sfx_partition));
    if (set != NULL) {
        *set = (sfx_partitions){
            .space = space, .words = words, .number = space->files++, .digit = digit};
        for (uint64_t part = 0; part < digit.parts; part++) {
            set->parts[part].bounds = sfx_empty_bounds();
        }
    }
    return set;
}

static bool name_partition(const sfx_partitions *set, uint64_t part, sfx_path *path) {
    sfx_job *job = set->space->job;
    return sfx_has_scratch(job) && sfx_path_format(job, path, "%s/partition-%" PRIu64 "-%" PRIu64,
                                                   job->scratch_folder, set->number, part);
}

static uint64_t bytes_of(const sfx_partitions *set, uint64_t count) {
    return count * set->words * sizeof(uint64_t);
}

static void remove_partition(sfx_partitions *set, uint64_t part) {
    sfx_path path;
    if (set->parts[part].count > 0 && name_partition(set, part, &path)) {
        sfx_folder_remove(path.text);
        atomic_fetch_sub(&set->space->job->scratch.now, bytes_of(set, set->parts[part].count));
        set->parts[part].count = 0;
    }
}

sfx_partitions *sfx_partitions_destroy(sfx_partitions *set) {
    sfx_partitions *parent = set->parent;
    for (uint64_t part = 0; part < set->digit.parts; part++) {
        remove_partition(set, part);
    }
    sfx_free(set->space->job, set);
    return parent;
}

/* A mapped window past the end of a file is a signal, so a partition must be as long as we think.
 */
bool sfx_partition_open(const sfx_partitions *set, uint64_t part, sfx_file *file) {
    sfx_job *job = set->space->job;
    sfx_path path;
    file->job = NULL;
    return name_partition(set, part, &path) && sfx_file_reopen(file, job, path.text) &&
           (sfx_file_size(file) == bytes_of(set, set->parts[part].count) ||
            sfx_scratch_damaged(job, path.text));
}

static void append(sfx_partitions *set, uint64_t part, const uint64_t *records, uint64_t count) {
    sfx_job *job = set->space->job;
    sfx_partition *partition = &set->parts[part];
    sfx_file file = {0};
    if (count > 0 && sfx_ok(job) && sfx_partition_open(set, part, &file)) {
        file.dirty_limit = sfx_ceil_div(job->dirty_limit, DIRTY_SHARE * set->digit.parts);
        partition->checksum += sfx_records_checksum(records, count, set->words);
        sfx_file_write_at(&file, bytes_of(set, partition->count), records, bytes_of(set, count));
        sfx_gauge_add(&job->scratch, bytes_of(set, count));
        sfx_widen_bounds(&partition->bounds, records, count, set->words);
        partition->count += count;
    }
    sfx_file_close(&file);
}

bool sfx_partitions_add(sfx_partitions *set, const sfx_run *run, uint64_t *buffer) {
    sfx_workspace *space = set->space;
    uint64_t starts[SFX_MAX_PARTS + 1];
    if (!sfx_split(space, run, &set->digit, buffer, starts)) {
        return false;
    }
#pragma omp parallel num_threads(space->threads) if (bytes_of(set, run->count) >= SFX_BLOCK_SIZE)
#pragma omp for schedule(dynamic)
    for (uint64_t writer = 0; writer < MAX_WRITERS; writer++) {
        for (uint64_t part = writer; part < set->digit.parts; part += MAX_WRITERS) {
            append(set, part, buffer + starts[part] * set->words, starts[part + 1] - starts[part]);
        }
    }
    set->total += run->count;
    return sfx_workspace_progress(space, space->done, space->total);
}

sfx_bounds sfx_partition_typical_bounds(const sfx_partitions *set, uint64_t part,
                                        const sfx_file *file) {
    enum { DRAWS = 24 };
    uint64_t words = set->words;
    uint64_t draws = sfx_min(DRAWS, set->parts[part].count);
    uint64_t drawn[DRAWS * SFX_MAX_WORDS] = {0};
    uint64_t scratch[DRAWS * (SFX_MAX_WORDS + 1)];
    bool read = true;
    for (uint64_t i = 0; read && i < draws; i++) {
        uint64_t place = sfx_share(set->parts[part].count, 2 * i + 1, 2 * draws);
        read = sfx_file_read_at(file, bytes_of(set, place), drawn + i * words, bytes_of(set, 1));
    }
    sfx_bounds bounds = set->parts[part].bounds;
    if (read) {
        sfx_sort_records(drawn, draws, &(sfx_fields){.words = words, .key_bits = 64 * words},
                         scratch, DRAWS, SFX_VECTOR_NONE);
        bounds = sfx_empty_bounds();
        sfx_widen_bounds(&bounds, drawn + words, draws - 2, words);
    }
    return bounds;
}

bool sfx_partition_shorten(sfx_partitions *set, uint64_t part, const sfx_file *file,
                           uint64_t count) {
    if (count == 0) {
        remove_partition(set, part);
        return true;
    }
    atomic_fetch_sub(&file->job->scratch.now, bytes_of(set, set->parts[part].count - count));
    set->parts[part].count = count;
    return sfx_file_truncate(file, bytes_of(set, count));
}

void sfx_partition_read_ahead(const sfx_partitions *set, uint64_t part, uint64_t count) {
    uint64_t total = part < set->digit.parts ? set->parts[part].count : 0;
    sfx_file file = {0};
    if (total > 0 && sfx_partition_open(set, part, &file)) {
        count = sfx_min(count, total);
        sfx_file_start_reading(&file, bytes_of(set, total - count), bytes_of(set, count));
    }
    sfx_file_close(&file);
}
