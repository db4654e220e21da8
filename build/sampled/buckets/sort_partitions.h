/* Sorts suffixes a partition at a time: a range of buckets that fits in memory is collected by one
 * scan of the text, and its buckets are sorted on all threads. */
#ifndef SFX_BUILD_BUCKETS_SORT_PARTITIONS_H
#define SFX_BUILD_BUCKETS_SORT_PARTITIONS_H

#include "build/sampled/buckets/tables.h"
#include "build/state/team.h"

SFX_MUST_USE bool sfx_partitioner_sort(sfx_partitioner *self, const sfx_record_sink *sink);

/* Sorts all, which must fit, into `records`. Each member sorts a range of buckets. */
SFX_MUST_USE bool sfx_partitioner_sort_together(sfx_partitioner *self, sfx_membership *team);

/* For oversize.c: hands on `count` sorted records. */
SFX_MUST_USE bool sfx_partitioner_deliver(sfx_partitioner *self, uint64_t count);

/* Sorts and delivers, in pieces, a bucket of `size` suffixes that exceeds the capacity. */
SFX_MUST_USE bool sfx_sort_oversize(sfx_partitioner *self, uint64_t bucket, uint64_t size);

#endif
