/* A set of disk partitions. Each filling by each member, a deposit, has a file for each partition.
 * A file is open only while it is written or mapped, so any number of them needs one descriptor a
 * thread. A set that is small, and neither shared nor kept, is one partition in memory. */
#ifndef SFX_BUILD_TUPLES_DISK_PARTITIONS_H
#define SFX_BUILD_TUPLES_DISK_PARTITIONS_H

#include "build/sort/tuples/digit.h"
#include "build/sort/workspace.h"
#include "io/format/container.h"

/* What is learnt of records as they are written. All zeros is that of none. */
typedef struct {
    uint64_t count;
    uint64_t checksum;
    sfx_bounds bounds;
    uint32_t in_bucket[]; /* so that a partition is read only once */
} sfx_partition;

typedef struct sfx_partitions {
    sfx_workspace *space;
    sfx_file_set files;
    sfx_fields fields;
    sfx_digit digit;
    uint64_t deposits;
    uint64_t total;
    uint8_t *table; /* of all deposits together */
    uint8_t *memory;
    uint64_t room;    /* there, in records */
    uint64_t on_disk; /* as the job's gauge has it */

    /* While it is read. */
    struct sfx_partitions *parent; /* of which one partition was split into these */
    sfx_span unread;
} sfx_partitions;

/* Each copy of a table takes about this part of the memory, at most. */
enum { SFX_TABLE_SHARE = 16 };

static inline uint64_t sfx_partition_entry_size(const sfx_digit *digit) {
    return sfx_round_up(sizeof(sfx_partition) + digit->buckets * sizeof(uint32_t), 8);
}

static inline uint64_t sfx_partition_table_size(const sfx_digit *digit) {
    return digit->parts * sfx_partition_entry_size(digit);
}

static inline sfx_partition *sfx_partition_in(const sfx_digit *digit, uint8_t *table,
                                              uint64_t part) {
    return (sfx_partition *)(void *)(table + part * sfx_partition_entry_size(digit));
}

static inline sfx_partition *sfx_partition_at(const sfx_partitions *set, uint64_t part) {
    return sfx_partition_in(&set->digit, set->table, part);
}

void sfx_partition_merge(const sfx_partitions *set, sfx_partition *into, const sfx_partition *more);

/* Copies `shape`, and adds an empty table, and `room` for a set in memory. NULL on failure. */
sfx_partitions *sfx_partitions_create(const sfx_partitions *shape);

/* Removes the private files that are left, and returns the parent. */
sfx_partitions *sfx_partitions_destroy(sfx_partitions *set);

/* Tells the job's gauge how many records are on disk. */
void sfx_partitions_count_on_disk(sfx_partitions *set, uint64_t records);

/* The records of one partition, numbered through its files. */
typedef struct {
    sfx_partitions *set;
    uint64_t part;
    uint64_t *starts; /* of each deposit's, and then their number */
} sfx_partition_files;

/* False, without failing the job, unless the files have the size that they should. Close it even
 * then. */
SFX_MUST_USE bool sfx_partition_find(sfx_partition_files *files, sfx_partitions *set,
                                     uint64_t part);
void sfx_partition_files_close(sfx_partition_files *files);

/* Fails the job over them, and is false. */
bool sfx_partition_damaged(const sfx_partition_files *files);

/* The most records that may be mapped at once. */
static inline uint64_t sfx_window_records(const sfx_partitions *set) {
    return SFX_MAPPED_WINDOW / set->fields.bytes;
}

typedef void (*sfx_window_function)(void *context, const sfx_task *task, const uint8_t *records,
                                    uint64_t count);

/* Maps the records of a span a window at a time, on all threads. */
bool sfx_partition_read(const sfx_partition_files *files, sfx_span span, sfx_window_function visit,
                        void *context);

/* Bounds that hold most of a partition, and leave out records far from the rest. */
sfx_bounds sfx_partition_typical_bounds(const sfx_partition_files *files);

/* Frees the disk of all but the first `count` records, unless the set is kept. */
void sfx_partition_shorten(sfx_partition_files *files, uint64_t count);

/* Has the kernel read a partition while we work. */
void sfx_partition_read_ahead(const sfx_partitions *set, uint64_t part);

/* Notes a kept set, or NULL, in a checkpoint; and makes it again from there. */
void sfx_partitions_save(const sfx_partitions *set, sfx_container_writer *note);
sfx_partitions *sfx_partitions_restore(sfx_workspace *space, sfx_cursor *note);

/* Reads this member's share. Damage makes it false, but does not fail the job. */
bool sfx_partitions_are_sound(sfx_partitions *set);

#endif
