/* Saves the ranked sample in the staging folder, and loads it again. */
#include "build/sampled/sample/stored.h"

#include "build/state/saved.h"
#include "io/format/load.h"

#define TAG_SHAPE "SHAP"
#define TAG_DIRECTORY "DIRY"
#define TAG_OFFSETS "OFFS"
#define TAG_RUNS "RUNS"
#define TAG_RANKS "RANK"
#define TAG_LCPS "LCPS"

typedef struct {
    uint64_t window, count, blocks, run_count, depth, rank_bits, lcp_cap;
} shape;

bool sfx_sample_store(const sfx_sample *sample, const sfx_staging *staging) {
    const sfx_marks *marks = &sample->marks;
    shape sizes = {marks->window, marks->count,      marks->blocks,  marks->run_count,
                   sample->depth, sample->rank_bits, sample->lcp_cap};
    sfx_container_writer writer;
    bool stored = sfx_state_begin(&writer, staging, SFX_STATE_SAMPLE);
    if (stored) {
        sfx_writer_section(&writer, TAG_SHAPE, &sizes, sizeof sizes);
        sfx_writer_section(&writer, TAG_DIRECTORY, marks->directory, 4 * (marks->blocks + 2));
        sfx_writer_section(&writer, TAG_OFFSETS, marks->offsets, marks->count + SFX_MARKS_AT_ONCE);
        sfx_writer_section(&writer, TAG_RUNS, marks->runs, 8 * marks->run_count);
        sfx_writer_section(&writer, TAG_RANKS, sample->ranks, 4 * (marks->count + 1));
        sfx_writer_section(&writer, TAG_LCPS, sample->lcps[0], 4 * marks->count);
        stored = sfx_state_commit(&writer, staging, SFX_STATE_SAMPLE, false);
    }
    sfx_writer_close(&writer);
    return stored;
}

bool sfx_sample_find(sfx_sample *sample, const sfx_staging *staging) {
    sfx_job probe = {0};
    sfx_container file;
    shape sizes = {0};
    bool found = sfx_state_open(&file, &probe, staging, SFX_STATE_SAMPLE) &&
                 sfx_container_read(&file, TAG_SHAPE, &sizes, sizeof sizes);
    sfx_container_close(&file);
    sample->marks = (sfx_marks){.window = sizes.window,
                                .count = sizes.count,
                                .blocks = sizes.blocks,
                                .run_count = sizes.run_count};
    sample->depth = sizes.depth;
    sample->rank_bits = sizes.rank_bits;
    sample->lcp_cap = sizes.lcp_cap;
    return sfx_probe_end(staging->job, &probe) && found;
}

bool sfx_sample_load(sfx_sample *sample, const sfx_staging *staging, uint32_t threads) {
    sfx_job *job = staging->job;
    sfx_marks *marks = &sample->marks;
    sfx_container file;
    if (sfx_container_open(&file, job, staging->state.text, SFX_STATE_SAMPLE)) {
        marks->directory = sfx_load_section(&file, TAG_DIRECTORY, 4 * (marks->blocks + 2), threads);
        marks->offsets =
            sfx_load_section(&file, TAG_OFFSETS, marks->count + SFX_MARKS_AT_ONCE, threads);
        marks->runs = sfx_load_section(&file, TAG_RUNS, 8 * marks->run_count, threads);
        sample->ranks = sfx_load_section(&file, TAG_RANKS, 4 * (marks->count + 1), threads);
        sample->lcps[0] = sfx_load_section(&file, TAG_LCPS, 4 * marks->count, threads);
    }
    sfx_container_close(&file);
    return sfx_ok(job) && sfx_sample_add_minima(sample, job, threads);
}
