/* Ranks the sample. */
#ifndef SFX_BUILD_RANKING_H
#define SFX_BUILD_RANKING_H

#include "build/sampled/sample/sample.h"
#include "build/settings.h"
#include "build/state/team.h"

/* The memory for `marks` marks, beyond the marks themselves and the threads' scratch: the most
 * during the ranking, and what stays afterwards. */
uint64_t sfx_ranking_peak_memory(uint64_t marks, uint32_t threads);
uint64_t sfx_ranking_kept_memory(uint64_t marks);

/* Completes a sample that holds its text and its counted marks. The team shares out the
 * first sort, and each member ends up with all of the sample. */
SFX_MUST_USE bool sfx_rank_sample(sfx_sample *sample, sfx_membership *team,
                                  const sfx_settings *settings);

/* Level 0 of the LCP holds this where the first sort left a tie. */
#define SFX_LCP_UNKNOWN UINT32_MAX

/* Fills in the unknown LCP values once the ranks are final. `order` is working space for a word a
 * mark. */
void sfx_complete_sample_lcp(const sfx_sample *sample, uint64_t *order, uint32_t threads);

#endif
