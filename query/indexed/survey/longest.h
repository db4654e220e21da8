/* Finds the longest repeat whose occurrences pass a filter, such as being in enough documents. */
#ifndef SFX_QUERY_SURVEY_LONGEST_H
#define SFX_QUERY_SURVEY_LONGEST_H

#include "query/indexed/survey/occurrences.h"

/* A run must have `min_size` ranks, and pass `test` unless that is NULL. If a run passes, so must
 * any that contains it. `thread` is the one that calls the test. */
typedef struct {
    uint64_t min_size;
    bool (*test)(void *context, uint32_t thread, sfx_range run);
    void *context;
} sfx_run_filter;

/* Reports nothing if no run passes the filter. */
void sfx_report_longest(sfx_occurrences *occurrences, const sfx_run_filter *filter);

#endif
