/* How repetitive a text is, from one scan. */
#ifndef SFX_BUILD_RUN_REPEAT_ESTIMATE_H
#define SFX_BUILD_RUN_REPEAT_ESTIMATE_H

#include "io/base/job.h"
#include "io/format/layout.h"

/* A bound on the suffixes that share their whole head with another. It is statistical, and too low
 * for fewer than one text in 10^7. */
SFX_MUST_USE bool sfx_bound_tied_suffixes(sfx_job *job, const sfx_facts *facts, const char *folder,
                                          uint64_t *bound);

#endif
