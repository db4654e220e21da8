/* The last part of a build's verification. */
#ifndef SFX_BUILD_RECEIPTS_H
#define SFX_BUILD_RECEIPTS_H

#include "build/resume/staging.h"
#include "io/format/layout.h"

/* Checks the shards' state files, the seams between the shards, and then the verdict of the
 * induction, or else that every position occurs. */
SFX_MUST_USE bool sfx_check_receipts(sfx_job *job, const sfx_facts *facts,
                                     const sfx_staging *staging);

#endif
