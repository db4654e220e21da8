/* Finds the exact matches that start in a stretch of the queries, on one thread. seeds.c does it
 * quickly where the text has few copies of a seed. Elsewhere maximal.c finds all maximal matches,
 * and peaks.c the candidates for every other kind. */
#ifndef SFX_QUERY_MEM_FINDER_H
#define SFX_QUERY_MEM_FINDER_H

#include "io/base/list.h"
#include "query/indexed/mem/matcher.h"
#include "suffice/mem.h"

typedef struct {
    sfx_exact_match match;
    uint64_t rank; /* of `match.position`; not kept for SFX_MEM_ALL */
} sfx_found;

typedef struct {
    sfx_job *job;
    sfx_mem_matcher matcher;
    sfx_mem_kind kind;
    uint64_t min_length; /* for SFX_MEM_LONGEST, it rises to the longest so far */
    sfx_list found;      /* of sfx_found, by `at` and then by position */
    uint64_t capacity;   /* a search stops soon after it has found so many */
} sfx_finder;

/* Each searches the starts [from, to) of the matcher's run, all at least `min_length` from its end.
 * It handles one or more of them, and returns the first that is left. */
uint64_t sfx_find_by_seeds(sfx_finder *self, uint64_t from, uint64_t to);
uint64_t sfx_find_maximal(sfx_finder *self, uint64_t from, uint64_t to);

/* It begins no search from `pause` on, but may pass over such starts. */
uint64_t sfx_find_peaks(sfx_finder *self, uint64_t from, uint64_t pause, uint64_t to);

/* Keeps the longest match from `at` on if it is a candidate, and returns its length. */
uint64_t sfx_find_peak_at(sfx_finder *self, uint64_t at);

/* The entries of `found` from `first` on are places where a match cannot be extended to the left.
 * Orders them, finds their lengths, and drops those that are too short or on the text's reverse
 * strand. */
void sfx_finish_matches(sfx_finder *self, uint64_t first);

static inline void sfx_finder_add(sfx_finder *self, sfx_found found) {
    sfx_list_add(&self->found, self->job, &found, sizeof found);
}

static inline bool sfx_finder_has_room(const sfx_finder *self) {
    return self->found.count < self->capacity && sfx_ok(self->job);
}

#endif
