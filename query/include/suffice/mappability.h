/* Tracks that tell, for each position of an index, how unique the string that starts there is.
 *
 * A string's count is what sfx_count gives by default. For DNA that is of both strands, where a
 * string that is its own reverse complement counts once at each place, and it needs an index that
 * was built with SFX_BUILD_BOTH_STRANDS. No string crosses the end of a segment.
 *
 * Any number of these calls may run on one index at once. No answer depends on the options. */
#ifndef SUFFICE_MAPPABILITY_H
#define SUFFICE_MAPPABILITY_H

#include "suffice/query.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Zero means the default throughout, and both functions accept NULL for the whole. */
typedef struct sfx_track_options {
    size_t size;
    /* From 20 MiB up, it bounds the resident size of a process that holds nothing else, the mapped
     * index included. By default, sfx_allowed_memory. */
    uint64_t memory;
    uint32_t threads;    /* by default, sfx_allowed_threads */
    uint32_t flags;      /* none is defined */
    const char *scratch; /* the folder for what outgrows memory; by default TMPDIR, or /tmp */
    sfx_progress_callback progress;
    void *context; /* for `progress` */
} sfx_track_options;

/* Neighbouring positions that have one value, as many as there are. */
typedef struct sfx_track_interval {
    size_t size;
    uint64_t record;
    const char *name; /* of the record */
    uint64_t start;   /* both in the record */
    uint64_t end;
    uint64_t value;
} sfx_track_interval;

/* Runs on the calling thread, for the intervals by record and then start. `interval` lasts for the
 * call. Non-zero cancels the track. */
typedef int (*sfx_track_callback)(void *context, const sfx_track_interval *interval);

/* A position's value is the count of the k letters that start there, and its mappability is 1 over
 * that. Positions without a whole k-mer are left out. `k` is 1 or more. */
SFX_API SFX_MUST_USE sfx_status sfx_kmer_count_track(const sfx_index *index, uint64_t k,
                                                     const sfx_track_options *options,
                                                     sfx_track_callback report, void *context,
                                                     sfx_error *error);

/* A position's value is the least length at which the string that starts there has a count of 1.
 * Positions without such a length are left out. */
SFX_API SFX_MUST_USE sfx_status sfx_shortest_unique_track(const sfx_index *index,
                                                          const sfx_track_options *options,
                                                          sfx_track_callback report, void *context,
                                                          sfx_error *error);

#ifdef __cplusplus
}
#endif
#endif
