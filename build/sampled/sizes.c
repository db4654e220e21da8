#include "build/sampled/sizes.h"

#include "build/sampled/buckets/tables.h"
#include "build/sampled/make_rows.h"
#include "build/sampled/ranking/ranking.h"
#include "build/sampled/sample/twins.h"
#include "build/sort/tuples/workspace.h"
#include "build/writers/shards/shard_writer.h"

/* Page rounding, small tables, and the buffers of open files. */
#define SLACK (3 * SFX_MIB / 2)

enum {
    /* Buckets of about 2^13 records leave room in a 1 MiB cache for skew and for the scratch. */
    BUCKET_BITS = 13,
    MIN_POSITION_BITS = 16,
    SCRATCH_RECORDS = 1 << 17,
    /* A scan costs less than first touching the memory that would save it, up to about this many
     * partitions. The most keeps the time linear. */
    BEST_PARTITIONS = 12,
    MOST_PARTITIONS = 96,
    SMALLEST_PARTITION = 1 << 19,
    CHEAP_PARTITION = 3 << 20, /* up to here, half as many pay */
    SPARE_FRAMES = 40,         /* what two threads make in 20 ms */
    DENSEST_WINDOW = 64,
    TWINS_PAY_FROM_ONE_IN = 7,
    MEMORY_PER_BATCHED_FRAME = 24 << 20,
};

static uint64_t or_default(uint64_t forced, uint64_t chosen) {
    return forced != 0 ? forced : chosen;
}

void sfx_make_plan(sfx_plan *plan, const sfx_job *job, uint64_t shards) {
    const sfx_tuning *tuning = &plan->tuning;
    sfx_facts *facts = &plan->facts;
    sfx_choose_layout(facts, shards);
    facts->entry_bytes = or_default(tuning->entry_bytes, facts->entry_bytes);
    facts->cover_shift = or_default(tuning->cover_shift, facts->cover_shift);
    if (tuning->frame_rows != 0) {
        uint64_t rows = sfx_min(tuning->frame_rows, facts->suffixes / facts->shards);
        facts->frame_shift = sfx_min(sfx_bit_width(rows) - 1, SFX_MAX_FRAME_SHIFT);
    }
    plan->scratch_records =
        or_default(tuning->scratch_records, sfx_min(SCRATCH_RECORDS, facts->suffixes));
    plan->write_batch = sfx_clamp(job->memory_limit / MEMORY_PER_BATCHED_FRAME, 2, SFX_MAX_BATCH);
}

sfx_keys sfx_plan_keys(const sfx_plan *plan, const sfx_text *text, uint64_t count,
                       bool flags_twins) {
    const sfx_tuning *tuning = &plan->tuning;
    /* Other alphabets use their codes less evenly than DNA does. */
    uint64_t prefix_bits = sfx_bit_width(count >> BUCKET_BITS) + (text->bits == 2 ? 0 : 3);
    uint64_t position_bits = sfx_max(sfx_bit_width(text->length - 1), MIN_POSITION_BITS);
    return sfx_make_keys(
        text, sfx_max(tuning->position_bits, position_bits), flags_twins,
        or_default(tuning->prefix_bits, sfx_clamp(prefix_bits, 2, SFX_MAX_PREFIX_BITS)),
        sfx_vector_level_up_to(tuning->vector_level));
}

uint64_t sfx_plan_window(const sfx_plan *plan, uint64_t attempt) {
    uint64_t window = or_default(plan->tuning.window, DENSEST_WINDOW) << attempt;
    return window <= SFX_MAX_WINDOW ? window : 0;
}

static uint64_t best_partition(const sfx_plan *plan) {
    uint64_t suffixes = plan->facts.suffixes;
    return sfx_max(suffixes / BEST_PARTITIONS,
                   sfx_min(2 * suffixes / BEST_PARTITIONS, CHEAP_PARTITION));
}

static uint64_t least_partition(const sfx_plan *plan) {
    uint64_t suffixes = plan->facts.suffixes;
    return sfx_min(suffixes, sfx_max(suffixes / MOST_PARTITIONS, SMALLEST_PARTITION));
}

static uint64_t partitioner_memory(const sfx_plan *plan) {
    sfx_text text = sfx_text_shape(&plan->facts);
    uint64_t prefix_bits = sfx_plan_keys(plan, &text, text.length, false).prefix_bits;
    return SLACK + sfx_partitioner_memory(prefix_bits, plan->scratch_records, plan->threads);
}

static uint64_t memory_throughout(const sfx_plan *plan, uint64_t marks) {
    sfx_text text = sfx_text_shape(&plan->facts);
    return sfx_text_memory(&text) + sfx_marks_memory(&text, marks) + partitioner_memory(plan);
}

/* What sorting takes beside the text and the sample. */
static uint64_t sorter_memory(const sfx_plan *plan) {
    return sfx_row_maker_memory(plan) + sfx_shard_writer_memory(plan) +
           8 * (least_partition(plan) + sfx_frame_rows(&plan->facts));
}

uint64_t sfx_plan_sorting_memory(const sfx_plan *plan, uint64_t marks) {
    return memory_throughout(plan, marks) + sfx_ranking_kept_memory(marks) + sorter_memory(plan);
}

uint64_t sfx_plan_memory(const sfx_plan *plan, uint64_t marks) {
    return sfx_max(memory_throughout(plan, marks) + sfx_ranking_peak_memory(marks, plan->threads),
                   sfx_plan_sorting_memory(plan, marks));
}

static uint64_t most_spare_frames(const sfx_plan *plan) {
    return sfx_min(SPARE_FRAMES, sfx_frame_count(&plan->facts) / 16);
}

uint64_t sfx_plan_spare_frames(const sfx_plan *plan, uint64_t memory) {
    uint64_t others = SLACK + sfx_shard_writer_memory(plan) +
                      8 * sfx_max(best_partition(plan), least_partition(plan));
    return sfx_min(most_spare_frames(plan),
                   (memory - sfx_min(memory, others)) / 2 / sfx_spare_frame_memory(plan));
}

static uint64_t twins_memory(const sfx_plan *plan, uint64_t marks) {
    return sfx_twins_memory(plan->facts.suffixes, marks) +
           (UINT64_C(8) << SFX_MAX_PREFIX_BITS) * plan->threads;
}

/* They must leave room for half of the best partition. A suffix that leads twins must not end
 * within its key, where its flag would decide its order. */
bool sfx_plan_uses_twins(const sfx_plan *plan, const sfx_sample *sample, uint64_t memory) {
    uint64_t suffixes = plan->facts.suffixes;
    uint64_t needed = partitioner_memory(plan) + sorter_memory(plan) +
                      twins_memory(plan, sample->marks.count) + 8 * best_partition(plan) / 2;
    if (needed > memory || sample->depth <= sample->text->head_symbols) {
        return false;
    }
    return plan->tuning.twins != 0 ? plan->tuning.twins == SFX_TWINS_ALWAYS
                                   : sfx_twins_expected(sample) >= suffixes / TWINS_PAY_FROM_ONE_IN;
}

uint64_t sfx_plan_ample_memory(const sfx_plan *plan, uint64_t marks) {
    return sfx_plan_memory(plan, marks) + most_spare_frames(plan) * sfx_spare_frame_memory(plan) +
           sfx_max(8 * best_partition(plan) + twins_memory(plan, marks),
                   SFX_AMPLE_PER_SUFFIX * marks);
}

bool sfx_plan_keeps_doubling(const sfx_plan *plan, sfx_rounds *rounds, uint64_t tied) {
    bool paying = rounds->done < rounds->patience || tied <= rounds->tied_before / 8 * 7;
    rounds->done++;
    rounds->tied_before = tied;
    if (plan->algorithm != SFX_ALGORITHM_AUTO) {
        return plan->algorithm == SFX_ALGORITHM_DOUBLING;
    }
    return plan->tuning.doubling_rounds != 0 ? rounds->done < plan->tuning.doubling_rounds : paying;
}

uint64_t sfx_plan_partition(const sfx_plan *plan, uint64_t memory, uint64_t largest_bucket) {
    uint64_t best = sfx_max(best_partition(plan), largest_bucket);
    uint64_t affordable = (memory - sfx_min(memory, SLACK + 8 * sfx_frame_rows(&plan->facts))) / 8;
    return or_default(plan->tuning.partition_records,
                      sfx_max(sfx_min(best, affordable), least_partition(plan)));
}
