/* The path for a text that fits in memory with its sample: rank the sample, then sort the
 * suffixes a partition at a time. */
#ifndef SFX_BUILD_SAMPLED_PATH_H
#define SFX_BUILD_SAMPLED_PATH_H

#include "build/sampled/buckets/sort_partitions.h"
#include "build/sampled/make_rows.h"
#include "build/sampled/sample/sample.h"
#include "build/sampled/sizes.h"
#include "build/state/staging.h"

/* Set the members up to `staging`, or the first two and `text`. All zeros is a closed one. */
typedef struct {
    sfx_job *job;
    const sfx_settings *settings;
    const sfx_staging *staging;
    sfx_text text;
    sfx_sample sample;
    sfx_twins twins;
    sfx_partitioner sorter;
    sfx_row_maker row_maker;
    uint64_t fewest_marks; /* of the samples that were tried */
    pthread_t storer;
    bool is_storing;
} sfx_sampled;

/* Both leave `*fits` false if there is no such sample within the budget. The first finds the one
 * that is stored, and the second counts the densest new one. Close it even if they fail. */
SFX_MUST_USE bool sfx_sampled_restore(sfx_sampled *self, bool *fits);
SFX_MUST_USE bool sfx_sampled_count(sfx_sampled *self, bool *fits);
void sfx_sampled_close(sfx_sampled *self);

/* Sets `fewest_marks` to what the sparsest sample has, without loading the text. */
SFX_MUST_USE bool sfx_sampled_count_sparsest(sfx_sampled *self);

SFX_MUST_USE bool sfx_sampled_rank(sfx_sampled *self, sfx_membership *team);

/* Stores the ranked sample. A large one is written during the sort; closing waits for that. */
SFX_MUST_USE bool sfx_sampled_store(sfx_sampled *self, bool sorts_next);

/* Sorts the runs of frames that the sink asks for. A sample that was only found is loaded first. */
SFX_MUST_USE bool sfx_sampled_sort(sfx_sampled *self, const sfx_row_sink *sink);

#endif
