/* Orders groups of suffixes whose keys are equal: by the text down to the sample's depth, and by
 * the sample's ranks below it. Suffixes that share that depth meet their first sampled position
 * after the same number of symbols, so its rank orders them and the sample's LCP gives theirs,
 * however long it is. Those that go on into runs are left to deep_ties.h.
 *
 * A group lies among finished records. Its first record has its LCP already. Each of the others has
 * SFX_TIED and the number of symbols that all are known to share. */
#ifndef SFX_BUILD_BUCKETS_TIES_H
#define SFX_BUILD_BUCKETS_TIES_H

#include "build/sampled/buckets/keys.h"
#include "build/sampled/sample/sample.h"
#include "build/sort/words/words.h"

/* Above any LCP that the text gives. */
enum { SFX_TIED = 1 << 10 };

typedef struct {
    sfx_job *job;
    sfx_text text;
    sfx_keys keys;
    const sfx_sample *sample; /* NULL leaves suffixes tied at `depth`, with a saturated LCP */
    uint64_t depth;
    sfx_scratch scratch;   /* of one thread */
    uint64_t *all_scratch; /* of the team */
    uint64_t scratch_stride;
    uint64_t giant_from; /* threads share the work on more records than this */
} sfx_ties;

/* Finishes all the groups among the records. */
void sfx_break_ties(const sfx_ties *ties, uint64_t *records, uint64_t count);

SFX_INLINE bool sfx_record_is_tied(const sfx_keys *keys, uint64_t record) {
    return (sfx_record_lcp(keys, record) & SFX_TIED) != 0;
}

/* Of a record that is tied. */
SFX_INLINE uint64_t sfx_tied_depth(const sfx_ties *ties, uint64_t record) {
    return sfx_min(sfx_record_lcp(&ties->keys, record) - SFX_TIED, ties->depth);
}

/* The LCP of two suffixes that share the sample's depth, from their first sampled positions. */
SFX_INLINE uint64_t sfx_deep_lcp(const sfx_ties *ties, uint64_t distance, uint64_t low_rank,
                                 uint64_t high_rank) {
    uint64_t shared = sfx_sample_lcp(ties->sample, low_rank, high_rank);
    uint64_t cap = ties->keys.lcp_cap;
    return shared == ties->sample->lcp_cap ? cap : sfx_min(distance + shared, cap);
}

#endif
