/* Orders groups of suffixes whose keys are equal: by the text down to the sample's depth, and by
 * the sample's ranks below it. Each step reads memory at random, so a group waits in a queue before
 * each, while its prefetches arrive. */
#ifndef SFX_BUILD_TIES_H
#define SFX_BUILD_TIES_H

#include "build/sample/sample.h"
#include "build/sort/keys.h"
#include "build/sort/radix.h"
#include "io/base/prefetch.h"

/* A queue holds groups back until this many members have come after them. */
enum { SFX_TIE_LOOKAHEAD = 120, SFX_TIE_QUEUE = 64 };

typedef struct {
    uint64_t *records;
    uint64_t count;
    uint64_t lcp_before; /* of whichever member comes first */
} sfx_group;

typedef struct {
    sfx_group groups[SFX_TIE_QUEUE];
    uint64_t added;
    uint64_t taken;
    uint64_t members;
} sfx_group_queue;

/* One thread's state. */
typedef struct {
    sfx_text text;
    sfx_keys keys;
    const sfx_sample *sample; /* NULL leaves suffixes tied at `depth`, with a saturated LCP */
    uint64_t depth;
    sfx_scratch scratch;
    sfx_prefetcher prefetcher;
    sfx_group_queue awaiting_text;
    sfx_group_queue awaiting_directory;
    sfx_group_queue awaiting_ranks;
    sfx_group_queue awaiting_lcps;
} sfx_ties;

/* Takes a group that shares its whole key. Its records are finished by the time of the flush. */
void sfx_ties_add(sfx_ties *ties, sfx_group group);
void sfx_ties_flush(sfx_ties *ties);

/* The same for a group that shares `depth` symbols. */
void sfx_deep_ties_add(sfx_ties *ties, sfx_group group);
void sfx_deep_ties_flush(sfx_ties *ties);

SFX_INLINE void sfx_queue_add(sfx_group_queue *queue, sfx_group group) {
    queue->groups[queue->added++ % SFX_TIE_QUEUE] = group;
    queue->members += group.count;
}

/* Takes the oldest group, if at least `lookahead` members have come after it. A group has two
 * members or more, so a queue that is served after each addition never overflows. */
SFX_INLINE bool sfx_queue_take(sfx_group_queue *queue, uint64_t lookahead, sfx_group *group) {
    *group = queue->groups[queue->taken % SFX_TIE_QUEUE];
    if (queue->taken == queue->added || queue->members - group->count < lookahead) {
        return false;
    }
    queue->taken++;
    queue->members -= group->count;
    return true;
}

/* Members past this many are prefetched by the loop that reads them. */
enum { SFX_TIE_PREFETCHED = 128 };

#endif
