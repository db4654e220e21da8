/* Finds the longest string with enough occurrences.
 *
 * With both strands, a string's count is not always that of its ranks: a palindrome has two for
 * each place. So the search goes by ranks, and looks again if it ends on a palindrome that is too
 * rare. Another string of that length may do. Otherwise the answer is one letter shorter, since the
 * palindrome's own prefix has as many ranks, and no string of odd length is a palindrome. */
#include "query/indexed/survey/longest.h"
#include "query/indexed/survey/occurrences.h"
#include "query/indexed/survey/strands.h"

typedef struct {
    sfx_survey *survey;
    uint64_t min_count;
} demand;

static bool is_frequent(void *context, uint32_t thread, sfx_range run, uint64_t length) {
    const demand *self = context;
    sfx_walker *walker = &self->survey->walkers[thread];
    /* The search tries large runs again and again, so these are not counted to their end. */
    if (walker->view == SFX_VIEW_FORWARD) {
        return sfx_forward_rows(walker, run, self->min_count) == self->min_count;
    }
    return sfx_string_count(walker, run, length) >= self->min_count;
}

static sfx_repeat find_frequent(sfx_survey *survey, uint64_t min_count) {
    demand self = {survey, min_count};
    sfx_run_filter by_ranks = {.min_size = min_count};
    sfx_run_filter by_count = {min_count, is_frequent, &self};
    if (survey->view == SFX_VIEW_FORWARD) {
        return sfx_find_longest(survey, &by_count);
    }
    sfx_repeat best = sfx_find_longest(survey, &by_ranks);
    if (best.length == 0 || is_frequent(&self, 0, best.ranks, best.length)) {
        return best;
    }
    sfx_repeat other = sfx_find_first(survey, &by_count, best.length);
    return other.length > 0 ? other : sfx_find_first(survey, &by_ranks, best.length - 1);
}

sfx_status sfx_longest_repeat(const sfx_index *index, uint64_t min_count,
                              const sfx_survey_options *options, sfx_occurrence_callback report,
                              void *context, sfx_error *error) {
    sfx_survey survey;
    sfx_occurrences occurrences = {.survey = &survey, .report = report, .context = context};
    if (sfx_survey_open(&survey, index, options, SFX_EITHER_STRAND) &&
        sfx_survey_require(&survey, "a repeat's count", min_count, 2)) {
        sfx_repeat best = find_frequent(&survey, min_count);
        if (best.length > 0) {
            sfx_report_ranks(&occurrences, best.ranks, best.length);
        }
    }
    sfx_occurrences_free(&occurrences);
    return sfx_survey_close(&survey, error);
}
