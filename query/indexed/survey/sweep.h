/* What surveys share. A survey finds repeats or k-mers in one parallel pass over the arrays. */
#ifndef SFX_QUERY_SURVEY_SWEEP_H
#define SFX_QUERY_SURVEY_SWEEP_H

#include "query/indexed/survey/walker.h"
#include "query/matching/options.h"
#include "suffice/survey.h"

typedef struct {
    sfx_job job;
    const sfx_index *index;
    sfx_strand_view view;
    uint32_t threads;
    sfx_walker *walkers; /* one for each thread; the first is the caller's */
    uint64_t piece_rows;
    uint64_t slots;        /* the pieces of one round */
    uint64_t order_memory; /* for results that wait to be reported in order */
} sfx_survey;

/* What a survey of both strands looks for, as the refusal of a plain index names it. */
#define SFX_CANONICAL_KMERS "counting canonical k-mers"
#define SFX_EITHER_STRAND "finding a string on either strand"

/* `purpose` is one of the above. Close the survey even if this fails. */
SFX_MUST_USE bool sfx_survey_open(sfx_survey *survey, const sfx_index *index,
                                  const sfx_survey_options *options, const char *purpose);
sfx_status sfx_survey_close(sfx_survey *survey, sfx_error *error);

/* False, after recording why, if the argument called `name` is too small. */
SFX_MUST_USE bool sfx_survey_require(sfx_survey *survey, const char *name, uint64_t value,
                                     uint64_t least);

/* A range of whole runs (see runs.h), all of which begin within its first `piece_rows` ranks. */
typedef struct {
    sfx_range ranks;
    uint64_t slot;
    uint32_t thread; /* that examines it */
} sfx_rank_piece;

typedef void (*sfx_piece_step)(void *context, const sfx_rank_piece *piece);

/* Cuts the ranks into pieces, between the runs at `*length`. In each round, the threads examine
 * some pieces, and then the calling thread collects them in order. `collect` may be NULL, and may
 * raise `*length` for the later rounds. The sweep ends once that is over `most`. */
void sfx_sweep(sfx_survey *survey, const uint64_t *length, uint64_t most, sfx_piece_step examine,
               sfx_piece_step collect, void *context);

#endif
