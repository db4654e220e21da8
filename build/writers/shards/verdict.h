/* The last part of a build's verification: what the shards' state files say together. */
#ifndef SFX_BUILD_SHARDS_VERDICT_H
#define SFX_BUILD_SHARDS_VERDICT_H

#include "build/state/staging.h"
#include "io/format/layout.h"

typedef struct {
    /* The seams between the shards, and the induction or else that every position occurs. */
    bool right;
    uint64_t inverse_product; /* that the inverse must have */
} sfx_verdict;

SFX_MUST_USE bool sfx_join_checks(const sfx_facts *facts, const sfx_staging *staging,
                                  sfx_verdict *verdict);

#endif
