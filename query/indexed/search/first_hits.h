/* Cuts a pattern's hits to the first in suffix order, forward strand first. */
#ifndef SFX_QUERY_SEARCH_FIRST_HITS_H
#define SFX_QUERY_SEARCH_FIRST_HITS_H

#include "query/indexed/search/request.h"

/* Leaves the first `max_hits` keys in the request's list, and returns how many there are in all. */
uint64_t sfx_select_first_hits(sfx_request *request);

#endif
