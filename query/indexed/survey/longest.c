/* Finds the longest repeat. The scan looks only at runs that would beat the best length so far,
 * which soon become rare. In one that passes the filter, galloping finds the greatest length that
 * still does. With no stack and no sliding window, the memory depends on neither text nor
 * filter. */
#include "query/indexed/survey/longest.h"

#include "io/base/memory.h"
#include "query/indexed/survey/runs.h"

/* A length of 0 is no repeat. */
typedef struct {
    uint64_t length;
    sfx_range ranks;
} repeat;

typedef struct {
    sfx_survey *survey;
    const sfx_run_filter *filter;
    uint64_t wanted; /* the least length that is still of interest */
    repeat best;
    repeat *found; /* in each slot */
} search;

/* The first run within `ranks` that passes the filter. */
static bool find_run(const search *self, uint32_t thread, sfx_range ranks, uint64_t length,
                     sfx_range *run) {
    const sfx_run_filter *filter = self->filter;
    sfx_runs runs = sfx_runs_in(&self->survey->walkers[thread], ranks, length);
    while (sfx_next_run(&runs, filter->min_size, run)) {
        if (filter->test == NULL || filter->test(filter->context, thread, *run)) {
            return true;
        }
    }
    return false;
}

/* The longest extension of `best` that passes the filter, as `best` itself does. */
static repeat extend(const search *self, uint32_t thread, repeat best) {
    uint64_t end = best.ranks.end;
    uint64_t most = self->survey->index->facts.max_lcp;
    for (uint64_t step = 1; best.length < most;) {
        repeat longer = {.length = best.length + sfx_min(step, (most - best.length + 1) / 2)};
        sfx_range ranks = {best.ranks.begin, end};
        if (find_run(self, thread, ranks, longer.length, &longer.ranks)) {
            step = 2 * (longer.length - best.length);
            best = longer;
        } else {
            most = longer.length - 1;
        }
    }
    return best;
}

static repeat longest_in(const search *self, uint32_t thread, sfx_range ranks) {
    repeat best = {0};
    repeat next = {.length = self->wanted};
    while (find_run(self, thread, ranks, next.length, &next.ranks)) {
        best = extend(self, thread, next);
        ranks.begin = next.ranks.end;
        next.length = best.length + 1;
    }
    return best;
}

static void examine(void *context, const sfx_rank_piece *piece) {
    search *self = context;
    self->found[piece->slot] = longest_in(self, piece->thread, piece->ranks);
}

static void collect(void *context, const sfx_rank_piece *piece) {
    search *self = context;
    if (self->found[piece->slot].length >= self->wanted) {
        self->best = self->found[piece->slot];
        self->wanted = self->best.length + 1;
    }
}

/* A lower bound on the result's length. At length 1 there are too few runs to share among threads,
 * so the bound comes from the first suffixes that begin with a letter. */
static uint64_t first_guess(const search *self) {
    const sfx_facts *facts = &self->survey->index->facts;
    if (self->filter->min_size == 2 && self->filter->test == NULL) {
        return facts->max_lcp;
    }
    uint64_t end = sfx_min(facts->segments + self->survey->piece_rows, facts->suffixes);
    return longest_in(self, 0, (sfx_range){facts->segments, end}).length;
}

void sfx_report_longest(sfx_occurrences *occurrences, const sfx_run_filter *filter) {
    sfx_survey *survey = occurrences->survey;
    search self = {.survey = survey, .filter = filter, .wanted = 1};
    self.found = sfx_alloc(&survey->job, survey->slots * sizeof(repeat));
    if (self.found != NULL) {
        self.wanted = sfx_max(first_guess(&self), 1);
        sfx_sweep(survey, &self.wanted, examine, collect, &self);
    }
    if (sfx_ok(&survey->job) && self.best.length > 0) {
        sfx_report_ranks(occurrences, self.best.ranks, self.best.length);
    }
    sfx_free(&survey->job, self.found);
}

sfx_status sfx_longest_repeat(const sfx_index *index, uint64_t min_count,
                              const sfx_survey_options *options, sfx_occurrence_callback report,
                              void *context, sfx_error *error) {
    sfx_survey survey;
    sfx_occurrences occurrences = {.survey = &survey, .report = report, .context = context};
    if (sfx_survey_open(&survey, index, options) &&
        sfx_survey_require(&survey, "a repeat's count", min_count, 2)) {
        sfx_report_longest(&occurrences, &(sfx_run_filter){.min_size = min_count});
    }
    sfx_occurrences_free(&occurrences);
    return sfx_survey_close(&survey, error);
}
