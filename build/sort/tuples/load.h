/* Reads one disk partition into memory and sorts it, on all threads. */
#ifndef SFX_BUILD_TUPLES_LOAD_H
#define SFX_BUILD_TUPLES_LOAD_H

#include "build/sort/tuples/disk_partitions.h"

/* Its files are removed meanwhile, unless they are kept, and partition `next` is read ahead if the
 * set has one. */
SFX_MUST_USE bool sfx_load_partition(sfx_partition_files *files, uint64_t next, uint64_t *records);

#endif
