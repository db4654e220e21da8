/* The ranked sample as a file of the state, for later runs and for tasks. */
#ifndef SFX_BUILD_SAMPLE_STORED_H
#define SFX_BUILD_SAMPLE_STORED_H

#include "build/sampled/sample/sample.h"
#include "build/state/staging.h"

bool sfx_sample_store(const sfx_sample *sample, const sfx_staging *staging);

/* Whether a sound one is there. If so, fills in all but the sample's text and arrays. */
bool sfx_sample_find(sfx_sample *sample, const sfx_staging *staging);

/* Reads the arrays of a sample that was found. */
SFX_MUST_USE bool sfx_sample_load(sfx_sample *sample, const sfx_staging *staging, uint32_t threads);

#endif
