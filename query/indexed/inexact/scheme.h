/* A search scheme: the searches of the suffix array that together find every place where a pattern
 * has at most k errors. It is Karkkainen and Na's suffix filter.
 *
 * The pattern is cut into k + 1 pieces, of which some may be empty. Search i starts at piece i and
 * goes right. It allows no error in that piece, one in the first two together, and so on. To see
 * that no hit is lost, add up each piece's errors less one, from the left. The sum starts at 0 and
 * ends below it. From the last piece before which it is highest, it stays lower for good, and that
 * is just what this piece's search allows.
 *
 * So any cuts are right, and they decide only the time. */
#ifndef SFX_QUERY_INEXACT_SCHEME_H
#define SFX_QUERY_INEXACT_SCHEME_H

#include "query/indexed/index/index.h"
#include "query/matching/letter_sets.h"

enum { SFX_SLACKS = 16 };

/* The unit is comparing the pattern with one candidate place. Tests change these to force a path.
 */
typedef struct {
    double lookup;     /* of one string in the suffix array */
    double scan;       /* of one position, in a pass over the text */
    uint64_t few_rows; /* so many are compared without an attempt to settle them together */
} sfx_search_costs;

/* Start from sfx_scheme_for. It can be planned again and again. */
typedef struct {
    const sfx_index *index;
    sfx_job *job;
    const sfx_matcher *matcher;
    bool indels; /* are errors too */
    sfx_search_costs costs;

    uint64_t errors;
    bool scans;     /* a pass over the text is cheaper, and the cuts are not to be used */
    uint64_t *cuts; /* where each piece starts, and then the pattern's length */
    /* By the errors that may be spent, the size of a range from which narrowing it pays. */
    double worthwhile[SFX_SLACKS];
    double letter_share; /* of a range, that one more letter leaves in a random text */

    /* The cuts for a random text, which serve every pattern of the same shape. */
    uint64_t shape;
    double usual_cost;
    sfx_list memory;
} sfx_scheme;

sfx_scheme sfx_scheme_for(const sfx_index *index, sfx_job *job, const sfx_matcher *matcher,
                          bool indels);
void sfx_scheme_free(sfx_scheme *scheme);

/* Chooses the cuts for the pattern that the matcher now holds, which must not be empty. */
SFX_MUST_USE bool sfx_scheme_plan(sfx_scheme *scheme, uint64_t errors);

/* What a pass over the whole text would cost for the planned pattern. */
double sfx_scan_cost(const sfx_scheme *scheme);

/* Of searches that start at one offset, the first finds all that the others would. */
SFX_INLINE bool sfx_search_is_needed(const uint64_t *cuts, uint64_t search) {
    return search == 0 || cuts[search] != cuts[search - 1];
}

/* How far a search has come. */
typedef struct {
    uint64_t depth;  /* letters of the text */
    uint64_t offset; /* in the pattern */
    uint64_t piece;  /* that the offset lies in */
    uint64_t spent;  /* the search's number, plus its errors so far */
} sfx_search_state;

/* Moves the state's piece on to that of its offset. */
SFX_INLINE void sfx_find_piece(const sfx_scheme *scheme, const uint64_t *cuts,
                               sfx_search_state *at) {
    while (at->piece < scheme->errors && cuts[at->piece + 1] <= at->offset) {
        at->piece++;
    }
}

/* The errors that may be spent at the state's offset. With indels, the exact letters at the
 * pattern's end count as loose, since the walk may put off an indel until it is among them. */
SFX_INLINE uint64_t sfx_slack(const sfx_scheme *scheme, const sfx_search_state *at) {
    const sfx_matcher *matcher = scheme->matcher;
    bool loose =
        at->offset >= matcher->loose_begin && (scheme->indels || at->offset < matcher->loose_end);
    return loose ? at->piece - at->spent : 0;
}

/* Whether a range of `size` suffixes is better narrowed by the next letter than compared. */
SFX_INLINE bool sfx_should_narrow(const sfx_scheme *scheme, const sfx_search_state *at,
                                  double size) {
    const sfx_matcher *matcher = scheme->matcher;
    bool ends_loosely = scheme->indels || matcher->loose_end == matcher->length;
    uint64_t forgiven = ends_loosely ? scheme->errors - at->spent : 0;
    if (at->depth == scheme->index->text.head_symbols || at->offset + forgiven >= matcher->length) {
        return false;
    }
    uint64_t slack = sfx_slack(scheme, at);
    uint64_t choices = sfx_max(sfx_matcher_at(matcher, at->offset)->size, 1);
    return (slack == 0 && choices == 1) ||
           size > (double)choices * scheme->worthwhile[sfx_min(slack, SFX_SLACKS - 1)];
}

#endif
