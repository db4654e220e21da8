/* Edit distances between a pattern and stretches of one strand of a segment. A short pattern takes
 * Myers's method where that applies. The general one is Landau and Vishkin's: for each number of
 * edits, it keeps how far into the pattern each diagonal gets. So k edits cost k steps a place, and
 * a long pattern only adds the time to run along its matches.
 *
 * The strand is read in the pattern's direction, and places on it count from the segment's start in
 * that direction. The pattern's exact parts must match, directly beside the rest. */
#ifndef SFX_QUERY_INEXACT_ALIGNER_H
#define SFX_QUERY_INEXACT_ALIGNER_H

#include "query/indexed/inexact/myers.h"
#include "query/indexed/inexact/surroundings.h"

enum { SFX_TOO_FAR = UINT16_MAX };

/* Set the first three members, and the others to zero. */
typedef struct {
    const sfx_index *index;
    sfx_job *job;
    const sfx_matcher *pattern; /* as it was given, whatever the strand */
    /* Its loose letters, forwards and backwards; NULL if they have never been few enough. */
    sfx_myers_pattern *words;

    sfx_surroundings around;
    bool reverse;
    int64_t low; /* the places that the strand reaches */
    int64_t high;

    sfx_list codes;
    sfx_list reaches;
    sfx_list cigar;
} sfx_aligner;

void sfx_aligner_free(sfx_aligner *aligner);

/* Takes the letters that `pattern` now holds. Only sfx_cigar works without this. */
SFX_MUST_USE bool sfx_aligner_prepare(sfx_aligner *aligner);

/* Turns to a strand of a segment. */
void sfx_aligner_enter(sfx_aligner *aligner, const sfx_surroundings *around, bool reverse);

/* For each of `count` ends from `first` on, the least distance of a stretch that ends there, or
 * SFX_TOO_FAR if that is over `most`. The pattern must have more loose letters than `most`. */
SFX_MUST_USE bool sfx_least_distances(sfx_aligner *aligner, int64_t first, uint64_t count,
                                      uint64_t most, uint16_t *distances);

/* The length of the shortest stretch that ends at `end` and has that end's least distance. It is 0
 * on failure. */
uint64_t sfx_shortest_stretch(sfx_aligner *aligner, int64_t end, uint64_t distance);

/* How the pattern turns into the `length` letters before `end`, in `distance` edits, or in
 * substitutions alone without `indels`. The text lasts until the next call; NULL on failure. */
const char *sfx_cigar(sfx_aligner *aligner, int64_t end, uint64_t length, uint64_t distance,
                      bool indels);

#endif
