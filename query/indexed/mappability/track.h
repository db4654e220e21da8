/* Makes a track under a given plan, which lets tests force every path on a small index. */
#ifndef SFX_QUERY_MAPPABILITY_TRACK_H
#define SFX_QUERY_MAPPABILITY_TRACK_H

#include "query/indexed/mappability/intervals.h"

/* Failures stick to the reporter's job. */
void sfx_make_track(sfx_interval_reporter *reporter, const sfx_track_plan *plan);

#endif
