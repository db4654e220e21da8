/* Says which of the many overlapping stretches within k edits of a pattern are its hits.
 *
 * Let D(e) be the least distance of a stretch that ends at e, along the strand. A run of equal D
 * that is at most k and lower than on both its sides gives a hit at its last e, and a run of 0
 * gives one at every e. The hit is the shortest stretch with that distance. */
#ifndef SFX_QUERY_INEXACT_EDIT_HITS_H
#define SFX_QUERY_INEXACT_EDIT_HITS_H

#include "query/indexed/inexact/aligner.h"

typedef struct {
    uint64_t position; /* of its lowest letter, in the forward text */
    uint64_t length;
    uint64_t distance;
    bool reverse;
} sfx_edit_hit;

/* False stops the search. */
typedef bool (*sfx_edit_sink)(void *context, const sfx_edit_hit *hit);

/* Gives the hits on the aligner's strand whose positions are among `starts`, which lie in its
 * segment. False if the sink stopped it, or on failure. */
bool sfx_edit_hits_from(sfx_aligner *aligner, sfx_range starts, uint64_t edits, sfx_edit_sink sink,
                        void *context);

/* The CIGAR string of a hit, as sfx_cigar gives it. */
const char *sfx_hit_cigar(sfx_aligner *aligner, const sfx_edit_hit *hit, bool circular,
                          bool indels);

#endif
