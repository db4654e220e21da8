/* The query sequences of a search for exact matches: their strands end to end, packed as the text
 * is. An offset into them is called `at`, and one into the text `position`. */
#ifndef SFX_QUERY_MEM_QUERIES_H
#define SFX_QUERY_MEM_QUERIES_H

#include "io/base/list.h"
#include "query/indexed/index/index.h"
#include "suffice/mem.h"

/* One strand of one query. */
typedef struct {
    uint64_t query;
    sfx_strand strand;
    uint64_t begin;
    uint64_t end;
} sfx_query_strand;

typedef struct {
    sfx_text text; /* its shape and bytes only */
    uint8_t *bytes;
    uint64_t length;
    sfx_list strands; /* of sfx_query_strand */
    sfx_list runs;    /* of sfx_range: the runs of matchable letters that can hold a match */
} sfx_queries;

/* Free them even if this fails. */
SFX_MUST_USE bool sfx_queries_pack(sfx_queries *self, sfx_job *job, const sfx_index *index,
                                   const sfx_string *queries, size_t count,
                                   const sfx_mem_options *options);
void sfx_queries_free(sfx_queries *self, sfx_job *job);

/* The first run that ends after `at`, or the number of runs. */
uint64_t sfx_queries_run_from(const sfx_queries *self, uint64_t at);

#endif
