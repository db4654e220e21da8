/* Finds the hits with mismatches that cross the origin of a circular record, which the suffix array
 * cannot show. Such a hit starts in the record's last segment and goes on in its first. It ends
 * within the record's second turn, so it is a stretch of the record written twice. */
#ifndef SFX_QUERY_INEXACT_ORIGINS_H
#define SFX_QUERY_INEXACT_ORIGINS_H

#include "query/indexed/inexact/mismatches.h"

/* Gives each one's position in the forward text. It takes time for every segment. False if the sink
 * stopped it, or on failure. */
bool sfx_find_across_origins(const sfx_index *index, sfx_job *job, const sfx_matcher *matcher,
                             uint64_t mismatches, sfx_position_sink sink, void *context);

/* The mismatches of the hit at `position`, whether or not it crosses an origin. */
uint64_t sfx_hit_mismatches(const sfx_index *index, const sfx_matcher *matcher, uint64_t position);

#endif
