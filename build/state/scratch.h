/* A process's scratch folder has a random name. Where it lies is noted in the staging folder first,
 * so that a later run can remove what a killed one left. */
#ifndef SFX_BUILD_STATE_SCRATCH_H
#define SFX_BUILD_STATE_SCRATCH_H

#include "build/state/staging.h"

/* In `parent`, or with NULL in the staging folder. */
SFX_MUST_USE bool sfx_scratch_create(sfx_staging *staging, const char *parent);

/* Removes this process's, and that of every process. */
void sfx_scratch_remove(const sfx_staging *staging);
void sfx_scratch_remove_all(const sfx_staging *staging);

#endif
