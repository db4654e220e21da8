/* Reads each position's value off SA and LCP, without a look at the text. A value is stored less 1,
 * so that a unique k-mer needs no work. */
#ifndef SFX_QUERY_MAPPABILITY_VALUES_H
#define SFX_QUERY_MAPPABILITY_VALUES_H

#include "query/indexed/mappability/store.h"
#include "query/indexed/survey/walker.h"

/* One thread's share of a pass. The shares' ranks tile the arrays. */
typedef struct {
    sfx_value_store *store;
    sfx_walker *walker;
    uint32_t thread;
    sfx_range ranks;
} sfx_track_piece;

void sfx_store_kmer_counts(const sfx_track_piece *piece, uint64_t k);

/* A length that reaches past its segment's end means that there is none. */
void sfx_store_unique_lengths(const sfx_track_piece *piece);

#endif
