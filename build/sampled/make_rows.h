/* Makes a frame of sorted records into rows, reads from the text their heads and what their check
 * needs, and hands them on. */
#ifndef SFX_BUILD_SAMPLED_MAKE_ROWS_H
#define SFX_BUILD_SAMPLED_MAKE_ROWS_H

#include "build/rows/rows.h"
#include "build/sampled/buckets/induced.h"
#include "build/sampled/sample/sample.h"
#include "build/settings.h"

/* All zeros is a closed one. */
typedef struct {
    sfx_job *job;
    const sfx_settings *settings;
    const sfx_sample *sample;
    sfx_keys keys;
    sfx_row_sink sink;
    sfx_induced *induced; /* or NULL */
    uint8_t *buffers;     /* a frame's rows for each thread */
} sfx_row_maker;

uint64_t sfx_row_maker_memory(const sfx_settings *settings);

/* Close it even if this fails. */
SFX_MUST_USE bool sfx_row_maker_open(sfx_row_maker *row_maker, sfx_job *job,
                                     const sfx_settings *settings, const sfx_sample *sample,
                                     const sfx_keys *keys);
void sfx_row_maker_close(sfx_row_maker *row_maker);

/* The `take` of an sfx_record_sink whose unit is a frame. Set `sink` first. */
void sfx_make_rows(void *row_maker, uint64_t first_rank, const uint64_t *records, uint64_t count);

#endif
