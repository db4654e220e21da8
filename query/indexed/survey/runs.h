/* Finds the repeats of a given length. A run is the ranks of one: two or more adjacent suffixes,
 * with LCP values of at least the length between them. Finding it reads neither SA nor the text. */
#ifndef SFX_QUERY_SURVEY_RUNS_H
#define SFX_QUERY_SURVEY_RUNS_H

#include "query/indexed/survey/walker.h"

typedef struct {
    sfx_walker *walker;
    uint64_t length;
    sfx_range left;  /* the ranks still to look at */
    sfx_range block; /* the ranks that `lesser` has a bit for */
    uint64_t lesser;
} sfx_runs;

/* The runs within `ranks`. One that reaches outside is cut short. */
static inline sfx_runs sfx_runs_in(sfx_walker *walker, sfx_range ranks, uint64_t length) {
    return (sfx_runs){.walker = walker, .length = length, .left = ranks};
}

/* Finds the next run of at least `min_size` ranks. False if there is none. */
bool sfx_next_run(sfx_runs *runs, uint64_t min_size, sfx_range *run);

#endif
