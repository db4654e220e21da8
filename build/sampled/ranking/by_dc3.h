/* Finishes the ranks that doubling has left tied, in linear time. */
#ifndef SFX_BUILD_RANKING_BY_DC3_H
#define SFX_BUILD_RANKING_BY_DC3_H

#include "build/sampled/ranking/doubling.h"
#include "build/tuning.h"

/* It needs neither the order nor the scratch of the groups. */
SFX_MUST_USE bool sfx_settle_by_dc3(const sfx_groups *groups, sfx_job *job,
                                    const sfx_tuning *tuning);

#endif
