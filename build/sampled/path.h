/* The path for a text that fits in memory with its sample: rank the sample, then sort, check and
 * write the suffixes a partition at a time. */
#ifndef SFX_BUILD_SAMPLED_PATH_H
#define SFX_BUILD_SAMPLED_PATH_H

#include "build/sampled/buckets/sort_partitions.h"
#include "build/sampled/make_rows.h"
#include "build/sampled/sample/sample.h"
#include "build/writers/shards/shard_writer.h"

/* Set the members up to `staging`, or the first two and `text`. All zeros is a closed one. */
typedef struct {
    sfx_job *job;
    const sfx_plan *plan;
    const sfx_staging *staging;
    sfx_text text;
    sfx_sample sample;
    sfx_twins twins;
    sfx_partitioner sorter;
    sfx_row_maker row_maker;
    uint64_t fewest_marks; /* of the samples that were tried */
} sfx_sampled;

/* Both leave `*fits` false if there is no such sample within the budget. The first finds the one
 * that is stored, and the second counts the densest new one. Close it even if they fail. */
SFX_MUST_USE bool sfx_sampled_restore(sfx_sampled *self, bool *fits);
SFX_MUST_USE bool sfx_sampled_count(sfx_sampled *self, bool *fits);
void sfx_sampled_close(sfx_sampled *self);

/* Sets `fewest_marks` to what the sparsest sample has, without loading the text. */
SFX_MUST_USE bool sfx_sampled_count_sparsest(sfx_sampled *self);

/* The memory in which a sample of this size fits. */
uint64_t sfx_sampled_least_memory(const sfx_sampled *self, uint64_t marks, uint32_t threads);

SFX_MUST_USE bool sfx_sampled_rank(sfx_sampled *self, sfx_membership *team);

/* Gets ready to sort, and then sorts runs of whole frames. */
SFX_MUST_USE bool sfx_sampled_begin(sfx_sampled *self);
bool sfx_sampled_sort(sfx_sampled *self, uint64_t first_rank, uint64_t end_rank, sfx_row_sink sink);

/* Does both, into the task's shards. */
SFX_MUST_USE bool sfx_sampled_write(sfx_sampled *self, sfx_shard_task task);

#endif
