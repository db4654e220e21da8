/* The sizes of a build, chosen from the text and the budget. None changes the index. */
#ifndef SFX_BUILD_SAMPLED_SIZES_H
#define SFX_BUILD_SAMPLED_SIZES_H

#include "build/sampled/buckets/keys.h"
#include "build/sampled/sample/sample.h"
#include "build/tuning.h"

enum { SFX_MAX_BATCH = 8 };

typedef struct {
    sfx_tuning tuning;
    sfx_algorithm algorithm;
    bool documents;
    sfx_facts facts;
    uint32_t threads;
    uint64_t scratch_records; /* for each thread */
    uint64_t write_batch;     /* frames in one write */
} sfx_plan;

/* Lays out the index of a packed text, and sizes the buffers within the job's budget. */
void sfx_make_plan(sfx_plan *plan, const sfx_job *job, uint64_t shards);

/* The record format for sorting `count` of the text's suffixes. */
sfx_keys sfx_plan_keys(const sfx_plan *plan, const sfx_text *text, uint64_t count,
                       bool flags_twins);

static inline uint64_t sfx_plan_lcp_cap(const sfx_plan *plan, uint64_t natural) {
    return plan->tuning.lcp_cap != 0 ? sfx_min(plan->tuning.lcp_cap, natural) : natural;
}

/* The sample's windows to try, densest first: 0 after the last. */
uint64_t sfx_plan_window(const sfx_plan *plan, uint64_t attempt);

/* The least budget that sorts the text with a sample of `marks` marks; and with one that is ranked
 * already. */
uint64_t sfx_plan_memory(const sfx_plan *plan, uint64_t marks);
uint64_t sfx_plan_sorting_memory(const sfx_plan *plan, uint64_t marks);

/* Whether leaving twins out of the sort pays, and fits the memory that the ranked sample leaves. */
bool sfx_plan_uses_twins(const sfx_plan *plan, const sfx_sample *sample, uint64_t memory);

/* The most that such a sort can put to use. */
uint64_t sfx_plan_ample_memory(const sfx_plan *plan, uint64_t marks);

/* The rounds of a prefix doubling so far. Set `patience`, and zero the rest. */
typedef struct {
    uint64_t patience; /* rounds that need not pay */
    uint64_t done;
    uint64_t tied_before;
} sfx_rounds;

/* Whether another round is due, rather than DC3. A round pays if it settles an eighth of the tied
 * suffixes, so the rounds' total work is linear. */
bool sfx_plan_keeps_doubling(const sfx_plan *plan, sfx_rounds *rounds, uint64_t tied);

/* For the shard writer, out of the memory that is left for it and the partition. */
uint64_t sfx_plan_spare_frames(const sfx_plan *plan, uint64_t memory);

/* The records in a partition, given the memory that is left for it. */
uint64_t sfx_plan_partition(const sfx_plan *plan, uint64_t memory, uint64_t largest_bucket);

#endif
