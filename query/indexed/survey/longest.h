/* Finds the longest repeat whose occurrences pass a filter, such as being in enough documents. */
#ifndef SFX_QUERY_SURVEY_LONGEST_H
#define SFX_QUERY_SURVEY_LONGEST_H

#include "query/indexed/survey/sweep.h"

/* A run must have `min_size` ranks, and pass `test` unless that is NULL. If a run passes, so must
 * any that contains it. `thread` is the one that calls the test. */
typedef struct {
    uint64_t min_size;
    bool (*test)(void *context, uint32_t thread, sfx_range run, uint64_t length);
    void *context;
} sfx_run_filter;

/* A length of 0 is no repeat. */
typedef struct {
    uint64_t length;
    sfx_range ranks;
} sfx_repeat;

/* The longest repeat whose run passes the filter, and of those the least. */
sfx_repeat sfx_find_longest(sfx_survey *survey, const sfx_run_filter *filter);

/* The least repeat of just this length whose run passes. Here any test will do. */
sfx_repeat sfx_find_first(sfx_survey *survey, const sfx_run_filter *filter, uint64_t length);

#endif
