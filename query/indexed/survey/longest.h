/* Finds the longest repeat whose run passes a test. */
#ifndef SFX_QUERY_SURVEY_LONGEST_H
#define SFX_QUERY_SURVEY_LONGEST_H

#include "query/indexed/survey/occurrences.h"

/* A run must have `min_size` ranks, and pass `test` unless that is NULL. If a run passes, so must
 * any that contains it. The test runs on the thread that it is told. */
typedef struct {
    uint64_t min_size;
    bool (*test)(void *context, uint32_t thread, sfx_range run);
    void *context;
} sfx_demand;

/* Reports nothing if no run meets the demand. */
void sfx_report_longest(sfx_occurrences *occurrences, const sfx_demand *demand);

#endif
