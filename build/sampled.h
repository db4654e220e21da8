/* The path for a text that fits in memory with its sample: rank the sample, then sort, check and
 * write the suffixes a partition at a time. */
#ifndef SFX_BUILD_SAMPLED_H
#define SFX_BUILD_SAMPLED_H

#include "build/output/shard_writer.h"
#include "build/sample/sample.h"

/* All zeros is a closed one. */
typedef struct {
    sfx_job *job;
    const sfx_plan *plan;
    sfx_text text;
    sfx_sample sample;
} sfx_sampled;

/* Loads the text from `folder` and counts the densest sample that fits. If none does, `*fits` is
 * false. Close it even if this fails. */
SFX_MUST_USE bool sfx_sampled_open(sfx_sampled *self, sfx_job *job, const sfx_plan *plan,
                                   const char *folder, bool *fits);
void sfx_sampled_close(sfx_sampled *self);

SFX_MUST_USE bool sfx_sampled_rank(sfx_sampled *self);
SFX_MUST_USE bool sfx_sampled_write(sfx_sampled *self, const sfx_shard_task *task);

#endif
