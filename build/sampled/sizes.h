/* The sizes of the sample path, chosen from the text and the budget. None changes the result. */
#ifndef SFX_BUILD_SAMPLED_SIZES_H
#define SFX_BUILD_SAMPLED_SIZES_H

#include "build/sampled/sample/sample.h"
#include "build/settings.h"

/* The sample's windows to try, densest first: 0 after the last. */
uint64_t sfx_sample_window(const sfx_settings *settings, uint64_t attempt);

/* The least budget that sorts the text with a sample of `marks` marks; and with one that is ranked
 * already. */
uint64_t sfx_sampled_memory(const sfx_settings *settings, uint64_t marks);
uint64_t sfx_sampled_sorting_memory(const sfx_settings *settings, uint64_t marks);

/* The most that such a sort can put to use. */
uint64_t sfx_sampled_ample_memory(const sfx_settings *settings, uint64_t marks);

/* Whether leaving twins out of the sort pays, and fits the memory that the ranked sample leaves. */
bool sfx_twins_pay(const sfx_settings *settings, const sfx_sample *sample, uint64_t memory);

/* What the sink may take beyond its least, of the memory that is left for it and the partition. */
uint64_t sfx_spare_for_sink(const sfx_settings *settings, uint64_t memory);

/* The records in a partition, given the memory that is left for it. */
uint64_t sfx_partition_capacity(const sfx_settings *settings, uint64_t memory,
                                uint64_t largest_bucket);

/* How many induced records to keep, given the memory that the partition leaves. May be 0. */
uint64_t sfx_induced_capacity(const sfx_settings *settings, uint64_t memory);

#endif
