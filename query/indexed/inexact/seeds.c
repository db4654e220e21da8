/* Picks the cheapest seeds for an inexact search. A seed costs a lookup for each string that it
 * allows, and a comparison for each expected occurrence. Longer ones have more strings, but
 * rarer. */
#include "query/indexed/inexact/seeds.h"

#include <float.h>

/* The unit of cost is comparing one candidate, which is one prefetched cache miss. */
#define LOOKUP_COST 8.0
#define SCAN_COST 0.25

enum { MAX_ERRORS = 4, MAX_STARTS = 8 };

typedef struct {
    const sfx_text *text;
    const sfx_matcher *matcher;
    uint64_t mismatches;
} problem;

/* Replaces `*best` by any seed that starts where the piece does and costs at most `*least`. */
static void try_start(const problem *task, sfx_seed piece, sfx_seed *best, double *least) {
    double codes = (double)task->matcher->sets->codes;
    double strings[MAX_ERRORS + 1] = {1}; /* by their number of mismatches */
    double places = (double)task->text->length;
    uint64_t end = sfx_min(piece.end, piece.begin + task->text->head_symbols);
    for (uint64_t offset = piece.begin; offset < end; offset++) {
        double matching = (double)sfx_matcher_at(task->matcher, offset)->size;
        double all = 0;
        for (uint64_t errors = piece.errors + 1; errors-- > 0;) {
            strings[errors] *= matching;
            strings[errors] += errors > 0 ? strings[errors - 1] * (codes - matching) : 0;
            all += strings[errors];
        }
        places /= codes;
        /* Real texts repeat themselves, so among equally cheap seeds the longer is better. */
        double cost = all * (LOOKUP_COST + places);
        if (cost <= *least) {
            *least = cost;
            *best = (sfx_seed){piece.begin, offset + 1, piece.errors};
        }
    }
}

/* Returns the cost of the best seed within a piece, and narrows the piece to it. */
static double narrow_piece(const problem *task, sfx_seed *piece) {
    sfx_seed rest = *piece;
    uint64_t step = sfx_ceil_div(rest.end - rest.begin, MAX_STARTS);
    bool plain = true;
    for (uint64_t offset = rest.begin; plain && offset < rest.end; offset++) {
        plain = sfx_matcher_at(task->matcher, offset)->size == 1;
    }
    double least = DBL_MAX;
    do {
        try_start(task, rest, piece, &least);
        rest.begin += step;
    } while (!plain && rest.begin < rest.end);
    return least;
}

/* Returns the cost of cutting the pattern into `count` pieces. `seeds` may be NULL. */
static double plan(const problem *task, uint64_t count, sfx_seed *seeds) {
    uint64_t length = task->matcher->length;
    uint64_t shares = task->mismatches + 1;
    double cost = 0;
    for (uint64_t i = 0; i < count; i++) {
        sfx_seed piece = {sfx_share(length, i, count), sfx_share(length, i + 1, count),
                          sfx_share(shares, i + 1, count) - sfx_share(shares, i, count) - 1};
        cost += narrow_piece(task, &piece);
        if (seeds != NULL) {
            seeds[i] = piece;
        }
    }
    return cost;
}

bool sfx_choose_seeds(sfx_list *seeds, sfx_job *job, const sfx_text *text,
                      const sfx_matcher *matcher, uint64_t mismatches) {
    problem task = {text, matcher, mismatches};
    double least = SCAN_COST * (double)text->length;
    uint64_t best = 0;
    for (uint64_t errors = 0; errors <= sfx_min(mismatches, MAX_ERRORS); errors++) {
        uint64_t count = sfx_ceil_div(mismatches + 1, errors + 1);
        double cost = count <= matcher->length ? plan(&task, count, NULL) : DBL_MAX;
        if (cost < least) {
            least = cost;
            best = count;
        }
    }
    seeds->count = 0;
    sfx_seed *room = sfx_list_room(seeds, job, best, sizeof *room);
    if (room != NULL) {
        plan(&task, best, room);
        seeds->count = best;
    }
    return room != NULL;
}
