/* A set of disk partitions: a file for each part of a digit. A file is open only while it is
 * appended to or read, so any number of them needs a few descriptors. */
#ifndef SFX_BUILD_TUPLES_DISK_PARTITIONS_H
#define SFX_BUILD_TUPLES_DISK_PARTITIONS_H

#include "build/sort/tuples/split.h"

typedef struct {
    uint64_t count;
    uint64_t checksum; /* of the records that were added */
    sfx_bounds bounds;
} sfx_partition;

typedef struct sfx_partitions {
    struct sfx_partitions *parent; /* of which one partition was split into these */
    sfx_workspace *space;
    uint64_t words;
    uint64_t number;
    sfx_digit digit;
    uint64_t total; /* of the records ever added */
    uint64_t next;  /* to be read */
    sfx_partition parts[];
} sfx_partitions;

/* NULL on failure. */
sfx_partitions *sfx_partitions_create(sfx_workspace *space, uint64_t words, sfx_digit digit);

/* Removes the files that are left, and returns the parent. */
sfx_partitions *sfx_partitions_destroy(sfx_partitions *set);

/* Distributes a run, by way of `buffer`, which has room for it. */
SFX_MUST_USE bool sfx_partitions_add(sfx_partitions *set, const sfx_run *run, uint64_t *buffer);

/* Close the file even if this fails. */
SFX_MUST_USE bool sfx_partition_open(const sfx_partitions *set, uint64_t part, sfx_file *file);

/* Bounds that hold most of an open partition, and leave out records far from the rest. */
sfx_bounds sfx_partition_typical_bounds(const sfx_partitions *set, uint64_t part,
                                        const sfx_file *file);

/* Gives up all but the first `count` records of a partition that is open as `file`. */
SFX_MUST_USE bool sfx_partition_shorten(sfx_partitions *set, uint64_t part, const sfx_file *file,
                                        uint64_t count);

/* Has the kernel read the last `count` records of a partition while we work. */
void sfx_partition_read_ahead(const sfx_partitions *set, uint64_t part, uint64_t count);

#endif
