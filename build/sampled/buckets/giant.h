/* A giant bucket, as low-complexity text makes, would keep one thread busy while the others wait.
 * So its parts become OpenMP tasks, which any idle thread of the team takes. */
#ifndef SFX_BUILD_BUCKETS_GIANT_H
#define SFX_BUILD_BUCKETS_GIANT_H

#include "build/sampled/buckets/ties.h"

static inline bool sfx_is_giant(const sfx_ties *ties, uint64_t count) {
    return count > ties->giant_from;
}

/* As sfx_sort_words, for any count; and as sfx_break_ties. */
void sfx_sort_shared(const sfx_ties *ties, uint64_t *words, uint64_t count, uint64_t low_bit);
void sfx_break_giant_ties(const sfx_ties *ties, uint64_t *records, uint64_t count);

/* Works on some of a group's records. `before` is the one before them as it was, or for the first
 * piece its own first. */
typedef void (*sfx_piece_task)(const sfx_ties *ties, const void *context, uint64_t *records,
                               uint64_t count, uint64_t before);

/* Runs a task on all the records, in pieces if they are many. */
void sfx_share_pieces(const sfx_ties *ties, uint64_t *records, uint64_t count, sfx_piece_task task,
                      const void *context);

#endif
