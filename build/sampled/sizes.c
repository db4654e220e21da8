/* The sample path's memory: the text, the sample, the buckets' tables, one partition and the sink.
 */
#include "build/sampled/sizes.h"

#include "build/sampled/buckets/tables.h"
#include "build/sampled/make_rows.h"
#include "build/sampled/ranking/ranking.h"
#include "build/sort/workspace.h"

/* Page rounding, small tables, and the buffers of open files. */
#define SLACK (3 * SFX_MIB / 2)

enum {
    /* A scan costs less than first touching the memory that would save it, up to about this many
     * partitions. The most keeps the time linear. */
    BEST_PARTITIONS = 12,
    MOST_PARTITIONS = 96,
    SMALLEST_PARTITION = 1 << 19,
    CHEAP_PARTITION = 3 << 20, /* up to here, half as many pay */
    /* Threads wait for each other at a partition's end. With this many records each, that costs
     * little. Fewer partitions would leave few rows to be induced. */
    RECORDS_PER_THREAD = 1 << 19,
    FEWEST_PARTITIONS = 4,
    DENSEST_WINDOW = 64,
    TWINS_PAY_FROM_ONE_IN = 7,
    /* At most about a quarter of the suffixes wait at once. Room for few does not pay. */
    MOST_INDUCED_ONE_IN = 4,
    FEWEST_INDUCED_ONE_IN = 12,
};

uint64_t sfx_sample_window(const sfx_settings *settings, uint64_t attempt) {
    uint64_t window = sfx_tuned(settings->tuning.window, DENSEST_WINDOW) << attempt;
    return window <= SFX_MAX_WINDOW ? window : 0;
}

static uint64_t best_partition(const sfx_settings *settings) {
    uint64_t suffixes = settings->facts.suffixes;
    uint64_t for_threads = (uint64_t)settings->threads * RECORDS_PER_THREAD;
    return sfx_max(sfx_max(suffixes / BEST_PARTITIONS,
                           sfx_min(2 * suffixes / BEST_PARTITIONS, CHEAP_PARTITION)),
                   sfx_min(for_threads, suffixes / FEWEST_PARTITIONS));
}

static uint64_t least_partition(const sfx_settings *settings) {
    uint64_t suffixes = settings->facts.suffixes;
    return sfx_min(suffixes, sfx_max(suffixes / MOST_PARTITIONS, SMALLEST_PARTITION));
}

static uint64_t partitioner_memory(const sfx_settings *settings) {
    sfx_text text = sfx_text_shape(&settings->facts);
    sfx_partitioner sorter = sfx_partitioner_for(NULL, settings, &text, text.length, false);
    return SLACK + sfx_partitioner_memory(&sorter);
}

static uint64_t memory_throughout(const sfx_settings *settings, uint64_t marks) {
    sfx_text text = sfx_text_shape(&settings->facts);
    return sfx_text_memory(&text) + sfx_marks_memory(&text, marks) + partitioner_memory(settings);
}

static uint64_t sink_memory(const sfx_settings *settings) {
    return settings->sink.fixed + settings->sink.per_thread * settings->threads;
}

/* What sorting takes beside the text and the sample. */
static uint64_t sorter_memory(const sfx_settings *settings) {
    return sfx_row_maker_memory(settings) + sink_memory(settings) +
           8 * (least_partition(settings) + sfx_frame_rows(&settings->facts));
}

uint64_t sfx_sampled_sorting_memory(const sfx_settings *settings, uint64_t marks) {
    return memory_throughout(settings, marks) + sfx_ranking_kept_memory(marks) +
           sorter_memory(settings);
}

uint64_t sfx_sampled_memory(const sfx_settings *settings, uint64_t marks) {
    return sfx_max(memory_throughout(settings, marks) +
                       sfx_ranking_peak_memory(marks, settings->threads),
                   sfx_sampled_sorting_memory(settings, marks));
}

uint64_t sfx_spare_for_sink(const sfx_settings *settings, uint64_t memory) {
    uint64_t others = SLACK + sink_memory(settings) +
                      8 * sfx_max(best_partition(settings), least_partition(settings));
    return sfx_min(settings->sink.spare, (memory - sfx_min(memory, others)) / 2);
}

static uint64_t twins_memory(const sfx_settings *settings, uint64_t marks) {
    return sfx_twins_memory(settings->facts.suffixes, marks) +
           (UINT64_C(8) << SFX_MAX_PREFIX_BITS) * settings->threads;
}

/* They must leave room for half of the best partition. A suffix that leads twins must not end
 * within its key, where its flag would decide its order. */
bool sfx_twins_pay(const sfx_settings *settings, const sfx_sample *sample, uint64_t memory) {
    uint64_t suffixes = settings->facts.suffixes;
    uint64_t needed = partitioner_memory(settings) + sorter_memory(settings) +
                      twins_memory(settings, sample->marks.count) +
                      8 * best_partition(settings) / 2;
    if (needed > memory || sample->depth <= sample->text->head_symbols) {
        return false;
    }
    return settings->tuning.twins != 0
               ? settings->tuning.twins == SFX_TWINS_ALWAYS
               : sfx_twins_expected(sample) >= suffixes / TWINS_PAY_FROM_ONE_IN;
}

static uint64_t induced_memory(const sfx_settings *settings) {
    uint64_t suffixes = settings->facts.suffixes;
    return sfx_induced_memory(suffixes, suffixes / MOST_INDUCED_ONE_IN);
}

uint64_t sfx_sampled_ample_memory(const sfx_settings *settings, uint64_t marks) {
    return sfx_sampled_memory(settings, marks) + settings->sink.spare +
           sfx_max(8 * best_partition(settings) +
                       sfx_max(twins_memory(settings, marks), induced_memory(settings)),
                   SFX_AMPLE_PER_SUFFIX * marks);
}

uint64_t sfx_partition_capacity(const sfx_settings *settings, uint64_t memory,
                                uint64_t largest_bucket) {
    uint64_t best = best_partition(settings);
    /* Whole buckets do not fill a partition, and what they leave should not make one more. */
    best = sfx_max(best + sfx_min(largest_bucket, best / 8), largest_bucket);
    uint64_t affordable =
        (memory - sfx_min(memory, SLACK + 8 * sfx_frame_rows(&settings->facts))) / 8;
    return sfx_tuned(settings->tuning.partition_records,
                     sfx_max(sfx_min(best, affordable), least_partition(settings)));
}

uint64_t sfx_induced_capacity(const sfx_settings *settings, uint64_t memory) {
    uint64_t suffixes = settings->facts.suffixes;
    uint64_t most = suffixes / MOST_INDUCED_ONE_IN;
    uint64_t missing =
        SLACK + induced_memory(settings) - sfx_min(memory, SLACK + induced_memory(settings));
    uint64_t records = most - sfx_min(most, sfx_ceil_div(missing, SFX_INDUCED_BYTES));
    return sfx_tuned(settings->tuning.induced_records,
                     records < suffixes / FEWEST_INDUCED_ONE_IN ? 0 : records);
}
