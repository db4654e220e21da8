/* Writes the sparse inverse suffix array, from the shards' state files. */
#ifndef SFX_BUILD_NATIVE_INVERSE_H
#define SFX_BUILD_NATIVE_INVERSE_H

#include "build/sampled/sizes.h"
#include "build/state/staging.h"

SFX_MUST_USE bool sfx_write_inverse(sfx_job *job, const sfx_plan *plan, const sfx_staging *staging);

#endif
