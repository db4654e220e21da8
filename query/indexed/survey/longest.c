/* Finds the longest repeat. The scan looks only at runs that would beat the best length so far,
 * which soon become rare. In one that passes the filter, galloping finds the greatest length that
 * still does. With no stack and no sliding window, the memory depends on neither text nor
 * filter. */
#include "query/indexed/survey/longest.h"

#include "io/base/memory.h"
#include "query/indexed/survey/runs.h"

typedef struct {
    sfx_survey *survey;
    const sfx_run_filter *filter;
    uint64_t wanted; /* the least length that is still of interest */
    uint64_t most;
    sfx_repeat best;
    sfx_repeat *found; /* in each slot */
} search;

/* The first run within `ranks` that passes the filter. */
static bool find_run(const search *self, uint32_t thread, sfx_range ranks, uint64_t length,
                     sfx_range *run) {
    const sfx_run_filter *filter = self->filter;
    sfx_runs runs = sfx_runs_in(&self->survey->walkers[thread], ranks, length);
    while (sfx_next_run(&runs, filter->min_size, run)) {
        if (filter->test == NULL || filter->test(filter->context, thread, *run, length)) {
            return true;
        }
    }
    return false;
}

/* The longest extension of `best` that passes the filter, as `best` itself does. */
static sfx_repeat extend(const search *self, uint32_t thread, sfx_repeat best) {
    uint64_t end = best.ranks.end;
    uint64_t most = self->most;
    for (uint64_t step = 1; best.length < most;) {
        sfx_repeat longer = {.length = best.length + sfx_min(step, (most - best.length + 1) / 2)};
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

static sfx_repeat longest_in(const search *self, uint32_t thread, sfx_range ranks) {
    sfx_repeat best = {0};
    sfx_repeat next = {.length = self->wanted};
    while (next.length <= self->most && find_run(self, thread, ranks, next.length, &next.ranks)) {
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

static sfx_repeat sweep_for_best(search *self) {
    sfx_survey *survey = self->survey;
    self->found = sfx_alloc(&survey->job, survey->slots * sizeof *self->found);
    if (self->found != NULL) {
        sfx_sweep(survey, &self->wanted, self->most, examine, collect, self);
    }
    sfx_free(&survey->job, self->found);
    return sfx_ok(&survey->job) ? self->best : (sfx_repeat){0};
}

sfx_repeat sfx_find_longest(sfx_survey *survey, const sfx_run_filter *filter) {
    search self = {
        .survey = survey, .filter = filter, .wanted = 1, .most = survey->index->facts.max_lcp};
    self.wanted = sfx_max(first_guess(&self), 1);
    return sweep_for_best(&self);
}

sfx_repeat sfx_find_first(sfx_survey *survey, const sfx_run_filter *filter, uint64_t length) {
    return sweep_for_best(
        &(search){.survey = survey, .filter = filter, .wanted = length, .most = length});
}
