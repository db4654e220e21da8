/* The row stream, where a sorting path meets a writer. A row is one rank of the arrays: its
 * position, its LCP, and what the text says of it. Rows pass a frame at a time, from a path to a
 * sink. */
#ifndef SFX_BUILD_ROWS_H
#define SFX_BUILD_ROWS_H

#include "io/base/job.h"
#include "io/format/frame.h"

#include <inttypes.h>

/* Frames [first, end). */
typedef struct {
    uint64_t first;
    uint64_t end;
} sfx_frame_run;

/* Whatever takes the rows. It may want only some runs of frames, as after resuming. */
typedef struct {
    /* Ends the run before, and says which comes next. It may take `spare` bytes beyond its least
     * memory. False after the last run, and once the job has failed. Call it until then. */
    bool (*next_run)(void *context, uint64_t spare, sfx_frame_run *run);
    /* Takes a frame on any thread. The threads start on the frames in order. It is called even once
     * the job has failed, and the rows are then not filled in. */
    void (*take)(void *context, const sfx_rows *rows);
    void *context;
} sfx_row_sink;

/* The bytes for a frame's positions, LCP values, heads and preceding symbols. */
static inline uint64_t sfx_rows_size(const sfx_facts *facts) {
    return sfx_round_up((3 * sizeof(uint64_t) + sizeof(uint16_t)) * sfx_frame_rows(facts), 64);
}

/* Lays out a frame's rows in a buffer of that size. */
static inline sfx_rows sfx_rows_in(const sfx_facts *facts, void *buffer, uint64_t frame,
                                   bool with_preceding) {
    uint64_t size = sfx_frame_rows(facts);
    uint64_t *words = buffer;
    return (sfx_rows){.first_rank = frame * size,
                      .count = sfx_rows_in_frame(facts, frame),
                      .positions = words,
                      .lcps = words + size,
                      .heads = words + 2 * size,
                      .preceding = with_preceding ? (uint16_t *)(words + 3 * size) : NULL};
}

/* Leaves only what a BWT needs. */
static inline sfx_rows sfx_rows_for_bwt(sfx_rows rows) {
    rows.lcps = rows.heads = NULL;
    return rows;
}

/* What a check returns in place of a wrong row's rank. */
#define SFX_ROWS_RIGHT UINT64_MAX

/* What a build says when it finds its own rows wrong. */
#define SFX_NEW_ARRAYS_WRONG                                                                       \
    "a fault in this machine's memory, or in suffice: the new arrays fail verification"

/* Fails the job with that message, the wrong row's shard, and its place there and among all. */
static inline void sfx_blame_row(sfx_job *job, const sfx_facts *facts, uint64_t rank) {
    uint64_t shard = sfx_shard_of_rank(facts, rank);
    sfx_record_failure(job, SFX_ERROR_INDEX,
                       SFX_NEW_ARRAYS_WRONG " at row %" PRIu64 " of %s, which is rank %" PRIu64,
                       rank - sfx_shard_first_rank(facts, shard), sfx_shard_name(shard).text, rank);
}

#endif
