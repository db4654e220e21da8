/* Lists the maximal repeats: the LCP intervals that are left-diverse, in that their suffixes do not
 * all follow one symbol. An interval within one that is not diverse is not either, so the threads
 * first mark the diverse runs at the least length. The calling thread then walks their intervals in
 * preorder, by range minima in place of a stack, at a cost linear in their rows.
 *
 * With both strands, a repeat and its reverse complement each have such an interval, and the one
 * that stands at their first place is reported. Only palindromes need more care. */
#include "io/base/memory.h"
#include "io/base/prefetch.h"
#include "query/indexed/survey/extension.h"
#include "query/indexed/survey/occurrences.h"
#include "query/indexed/survey/runs.h"
#include "query/indexed/survey/strands.h"

/* Runs whose first rows are prefetched together. */
enum { BATCH = 64 };

typedef struct {
    sfx_survey *survey;
    sfx_occurrences *occurrences;
    uint64_t min_length;
    uint64_t words;
    uint64_t *marks; /* `words` for each slot, with a bit where a diverse run begins */
} finder;

/* Takes up to BATCH runs, prefetches for them, and returns how many. */
static uint64_t take_runs(sfx_runs *runs, sfx_range *batch) {
    sfx_prefetcher prefetcher = {0};
    uint64_t count = 0;
    for (; count < BATCH && sfx_next_run(runs, 2, &batch[count]); count++) {
        uint64_t end = sfx_min(batch[count].end, batch[count].begin + SFX_ROWS_AHEAD);
        for (uint64_t rank = batch[count].begin; rank < end; rank += 2) {
            sfx_prefetch_pair(&prefetcher, sfx_address_before(runs->walker, rank),
                              sfx_address_before(runs->walker, sfx_min(rank + 1, end - 1)));
        }
    }
    sfx_prefetch_flush(&prefetcher);
    return count;
}

static void mark_diverse_runs(void *context, const sfx_rank_piece *piece) {
    const finder *self = context;
    sfx_walker *walker = &self->survey->walkers[piece->thread];
    uint64_t *marks = self->marks + piece->slot * self->words;
    memset(marks, 0, self->words * sizeof *marks);
    sfx_runs runs = sfx_runs_in(walker, piece->ranks, self->min_length);
    sfx_range batch[BATCH];
    for (uint64_t count; (count = take_runs(&runs, batch)) > 0;) {
        for (uint64_t i = 0; i < count; i++) {
            uint64_t bit = batch[i].begin - piece->ranks.begin;
            if (bit / 64 < self->words && sfx_is_left_diverse(walker, batch[i])) {
                marks[bit / 64] |= UINT64_C(1) << bit % 64;
            }
        }
    }
}

/* Reports a palindrome if it is a maximal repeat, and before it the string that lacks its last
 * letter, if that is at least `least` long and has the same ranks. That string has no interval of
 * its own, since one letter always follows it. It is maximal all the same: it has two occurrences
 * in each of the palindrome, and extending it makes them one. */
static void report_palindrome(const finder *self, sfx_range ranks, uint64_t least,
                              uint64_t length) {
    if (length > least) {
        sfx_report_ranks(self->occurrences, ranks, length - 1);
    }
    if (ranks.end - ranks.begin > 2 && sfx_ok(&self->survey->job) &&
        !sfx_palindrome_extends(self->survey->walkers, ranks, length)) {
        sfx_report_ranks(self->occurrences, ranks, length);
    }
}

/* Takes a left-diverse interval, whose ranks are those of the strings of `least` to `length`
 * letters. */
static void report_interval(const finder *self, sfx_range ranks, uint64_t least, uint64_t length) {
    sfx_walker *walker = self->survey->walkers;
    if (walker->view == SFX_VIEW_BOTH && sfx_is_palindrome(walker, ranks, length)) {
        report_palindrome(self, ranks, least, length);
        return;
    }
    bool is_left_out =
        (walker->view == SFX_VIEW_BOTH && sfx_is_first_reversed(walker, ranks, length)) ||
        (walker->view == SFX_VIEW_FORWARD && !sfx_forward_rows_branch(walker, ranks, length));
    if (!is_left_out) {
        sfx_report_ranks(self->occurrences, ranks, length);
    }
}

/* Reports the maximal repeats whose ranks begin with `ranks` and lie within them, shortest first.
 * Returns the next rank at which one may begin. */
static uint64_t report_nested(const finder *self, sfx_range ranks) {
    sfx_walker *walker = self->survey->walkers;
    uint64_t length = sfx_max(sfx_walker_lcp(walker, ranks.begin) + 1, self->min_length);
    uint64_t longest = sfx_walker_lcp(walker, ranks.begin + 1);
    while (length <= longest && sfx_ok(&self->survey->job)) {
        ranks.end = sfx_min(ranks.end, sfx_walker_next_smaller(walker, ranks.begin + 2, length));
        uint64_t shared = sfx_walker_minimum(walker, ranks.begin + 1, ranks.end);
        /* Only a damaged index shares less. */
        if (shared < length || !sfx_is_left_diverse(walker, ranks)) {
            return ranks.end;
        }
        report_interval(self, ranks, length, shared);
        length = shared + 1;
    }
    return ranks.begin + 1;
}

static void report_run(const finder *self, uint64_t begin) {
    uint64_t end = sfx_walker_next_smaller(self->survey->walkers, begin + 1, self->min_length);
    while (begin + 1 < end && sfx_ok(&self->survey->job)) {
        begin = report_nested(self, (sfx_range){begin, end});
    }
}

static void report_marked_runs(void *context, const sfx_rank_piece *piece) {
    const finder *self = context;
    const uint64_t *marks = self->marks + piece->slot * self->words;
    for (uint64_t word = 0; word < self->words && sfx_ok(&self->survey->job); word++) {
        for (uint64_t bits = marks[word]; bits != 0; bits &= bits - 1) {
            report_run(self, piece->ranks.begin + 64 * word + sfx_trailing_zeros(bits));
        }
    }
}

static void report_maximal(sfx_occurrences *occurrences, uint64_t min_length) {
    sfx_survey *survey = occurrences->survey;
    finder self = {survey, occurrences, min_length, sfx_ceil_div(survey->piece_rows, 64), NULL};
    self.marks = sfx_alloc(&survey->job, survey->slots * self.words * sizeof *self.marks);
    if (self.marks != NULL) {
        sfx_sweep(survey, &min_length, survey->index->facts.max_lcp, mark_diverse_runs,
                  report_marked_runs, &self);
    }
    sfx_free(&survey->job, self.marks);
}

sfx_status sfx_maximal_repeats(const sfx_index *index, uint64_t min_length,
                               const sfx_survey_options *options, sfx_occurrence_callback report,
                               void *context, sfx_error *error) {
    sfx_survey survey;
    sfx_occurrences occurrences = {.survey = &survey, .report = report, .context = context};
    if (sfx_survey_open(&survey, index, options, SFX_EITHER_STRAND) &&
        sfx_survey_require(&survey, "a repeat's length", min_length, 1)) {
        report_maximal(&occurrences, min_length);
    }
    sfx_occurrences_free(&occurrences);
    return sfx_survey_close(&survey, error);
}
