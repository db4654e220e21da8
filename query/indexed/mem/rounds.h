/* Shares the queries among threads, and passes on what they find in order. */
#ifndef SFX_QUERY_MEM_ROUNDS_H
#define SFX_QUERY_MEM_ROUNDS_H

#include "query/indexed/mem/selector.h"

/* Searches the selector's queries. Failures stick to its job. */
void sfx_search_in_rounds(sfx_selector *selector, uint64_t min_length, uint32_t threads);

#endif
