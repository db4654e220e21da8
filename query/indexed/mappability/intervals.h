/* Turns the values of the text's positions into intervals of records, and reports those. */
#ifndef SFX_QUERY_MAPPABILITY_INTERVALS_H
#define SFX_QUERY_MAPPABILITY_INTERVALS_H

#include "io/base/trail.h"
#include "query/indexed/mappability/store.h"
#include "suffice/mappability.h"

/* Start with zeros from `entered` on. */
typedef struct {
    const sfx_index *index;
    sfx_job *job;
    uint64_t k; /* 0 if the values are themselves the strings' lengths */
    sfx_track_callback report;
    void *context;

    uint64_t entered;        /* segments */
    sfx_segment segment;     /* the last of those */
    const char *name;        /* of its record */
    sfx_track_interval open; /* not yet reported, unless its value is 0 */
    sfx_trail trail;         /* in the tables of segments and names */
} sfx_interval_reporter;

/* Takes all the buckets, in order. Failures stick to the job. */
void sfx_report_bucket(sfx_interval_reporter *self, const sfx_loaded_bucket *bucket);

#endif
