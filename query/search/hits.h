/* From ranges of ranks to hits in the order of the text. */
#ifndef SFX_QUERY_HITS_H
#define SFX_QUERY_HITS_H

#include "query/index/index.h"

/* The occurrences of one pattern. */
typedef struct {
    sfx_range strands[2]; /* forward, then reverse */
    uint64_t length;
} sfx_matches;

static inline uint64_t sfx_match_count(const sfx_matches *matches) {
    const sfx_range *strands = matches->strands;
    return (strands[0].end - strands[0].begin) + (strands[1].end - strands[1].begin);
}

/* Takes about `memory` bytes at most, or what serves best if that is 0. Failures stick to the job.
 */
void sfx_report_hits(const sfx_index *index, sfx_job *job, const sfx_matches *matches,
                     uint64_t memory, sfx_hit_callback report, void *context);

#endif
