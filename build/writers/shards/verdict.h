/* The last part of a build's verification: what the shards' state files say together. */
#ifndef SFX_BUILD_SHARDS_VERDICT_H
#define SFX_BUILD_SHARDS_VERDICT_H

#include "build/writers/format.h"

/* Sets the output's product, and `*right` to whether the seams between the shards fit and the
 * induction holds. In an unverified build it is enough that every position occurs. */
SFX_MUST_USE bool sfx_join_checks(sfx_output *output, bool *right);

#endif
