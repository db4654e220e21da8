/* One thread's reader of SA and LCP, which keeps only the pages that it read last resident. */
#ifndef SFX_QUERY_SURVEY_WALKER_H
#define SFX_QUERY_SURVEY_WALKER_H

#include "io/base/trail.h"
#include "query/indexed/index/index.h"

/* The strands that a survey looks at. */
typedef enum {
    SFX_VIEW_PLAIN,   /* the index holds only the forward strand */
    SFX_VIEW_FORWARD, /* it holds both, and the rows of its mirror are left out */
    SFX_VIEW_BOTH
} sfx_strand_view;

typedef struct {
    _Alignas(64) const sfx_index *index; /* no two walkers share a cache line */
    sfx_strand_view view;
    uint64_t frame_number; /* UINT64_MAX before the first */
    sfx_frame frame;
    sfx_trail trail;
} sfx_walker;

void sfx_walker_enter(sfx_walker *walker, uint64_t frame);

/* The frame that holds `rank`, until the walker's next use. */
SFX_INLINE const sfx_frame *sfx_walker_frame(sfx_walker *walker, uint64_t rank) {
    if (sfx_frame_of(walker->index, rank) != walker->frame_number) {
        sfx_walker_enter(walker, sfx_frame_of(walker->index, rank));
    }
    return &walker->frame;
}

/* SA[rank]. */
SFX_INLINE uint64_t sfx_walker_position(sfx_walker *walker, uint64_t rank) {
    const sfx_frame *frame = sfx_walker_frame(walker, rank);
    return sfx_min(sfx_frame_position(frame, sfx_row_of(walker->index, rank)),
                   walker->index->text.length - 1);
}

/* LCP[rank]. */
SFX_INLINE uint64_t sfx_walker_lcp(sfx_walker *walker, uint64_t rank) {
    return sfx_frame_lcp(sfx_walker_frame(walker, rank), sfx_row_of(walker->index, rank));
}

/* As sfx_next_smaller and sfx_lcp_minimum. */
uint64_t sfx_walker_next_smaller(sfx_walker *walker, uint64_t rank, uint64_t bound);
uint64_t sfx_walker_minimum(sfx_walker *walker, uint64_t begin, uint64_t end);

/* The positions of a segment's letters. They lie in the text even if its tables are damaged. */
sfx_range sfx_walker_segment(sfx_walker *walker, uint64_t segment);

/* The number of positions in view at which a k-mer starts. */
uint64_t sfx_kmer_places(sfx_walker *walker, uint64_t k);

#endif
