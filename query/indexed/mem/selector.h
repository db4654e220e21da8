/* Takes candidate matches in the order of the queries, and reports those of the wanted kind. */
#ifndef SFX_QUERY_MEM_SELECTOR_H
#define SFX_QUERY_MEM_SELECTOR_H

#include "query/indexed/mem/finder.h"
#include "query/indexed/mem/queries.h"

/* Start with zeros from `strand` on. */
typedef struct {
    const sfx_index *index;
    sfx_job *job;
    const sfx_queries *queries;
    sfx_mem_kind kind;
    sfx_mem_callback report;
    void *context;

    uint64_t strand;     /* the number of the one being read */
    uint64_t reached;    /* the end of the last supermaximal match */
    sfx_found longest;   /* on this strand */
    sfx_list candidates; /* of sfx_exact_match: on this strand, and unique in the text */
} sfx_selector;

/* Failures stick to the job. */
void sfx_selector_take(sfx_selector *self, const sfx_list *found);

/* Reports the matches that still wait, unless the job has failed, and frees its memory. */
void sfx_selector_finish(sfx_selector *self);

/* Searches the selector's queries on several threads, and gives it what they find, in order.
 * Failures stick to its job. */
void sfx_search_in_rounds(sfx_selector *selector, uint64_t min_length, uint32_t threads);

#endif
