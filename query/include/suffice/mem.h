/* Compares sequences with an index: maximal exact matches, and matching statistics.
 *
 * A query is any `length` bytes, read as a pattern is. An unmatchable letter is in no match. A
 * match is maximal if it can be extended neither way. No answer depends on the threads. */
#ifndef SUFFICE_MEM_H
#define SUFFICE_MEM_H

#include "suffice/query.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Which maximal matches to report. Each strand of each query is judged by itself. All kinds but
 * the first need a plain index, not one of both strands, and so do matching statistics. */
typedef enum sfx_mem_kind {
    SFX_MEM_ALL = 0,
    /* Those whose string occurs once in the index. */
    SFX_MEM_UNIQUE_IN_INDEX = 1,
    /* Those whose string also occurs once in the query. */
    SFX_MEM_UNIQUE = 2,
    /* Those that no longer match covers in the query, each at its first place in suffix order. */
    SFX_MEM_SUPERMAXIMAL = 3,
    /* The longest, and of equals the lexicographically least, at its first place in the query and
     * in the text. */
    SFX_MEM_LONGEST = 4
} sfx_mem_kind;

/* Zero means the default throughout. */
typedef struct sfx_mem_options {
    size_t size;
    uint64_t min_length; /* 20; for the last two kinds, 1 */
    sfx_mem_kind kind;
    sfx_strand strand; /* of the query; a string that is its own reverse complement is on both */
    uint32_t threads;  /* sfx_allowed_threads */
    uint32_t flags;    /* none is defined */
    sfx_progress_callback progress; /* counts the letters of the strands that are searched */
    void *context;                  /* for `progress` */
} sfx_mem_options;

typedef struct sfx_mem {
    size_t size;
    uint64_t record;
    uint64_t start;       /* in the record */
    uint64_t query;       /* its number in the call */
    uint64_t query_start; /* on the query's forward strand, whichever strand matches */
    uint64_t length;
    sfx_strand strand;
    uint32_t flags; /* none is defined */
} sfx_mem;

/* Runs on the calling thread. `mem` lasts for the call. Non-zero cancels the search. */
typedef int (*sfx_mem_callback)(void *context, const sfx_mem *mem);

/* Reports matches by query, forward strand first; then along that strand, and then along the text.
 * SFX_MEM_UNIQUE goes along the text only. Threads share the queries' letters evenly, so give short
 * queries many at a time. `options` may be NULL. */
SFX_API SFX_MUST_USE sfx_status sfx_find_mems(const sfx_index *index, const sfx_string *queries,
                                              size_t count, const sfx_mem_options *options,
                                              sfx_mem_callback report, void *context,
                                              sfx_error *error);

typedef struct sfx_statistics_options {
    size_t size;
    uint32_t threads; /* 0 for sfx_allowed_threads */
    uint32_t flags;   /* none is defined */
    sfx_progress_callback progress;
    void *context;
} sfx_statistics_options;

/* For each i below `length`, sets out[i] to the length of the longest prefix of query + i that
 * occurs in the text. `options` may be NULL. */
SFX_API SFX_MUST_USE sfx_status sfx_matching_statistics(const sfx_index *index, const char *query,
                                                        size_t length,
                                                        const sfx_statistics_options *options,
                                                        uint64_t *out, sfx_error *error);

#ifdef __cplusplus
}
#endif
#endif
