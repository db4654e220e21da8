/* Narrows an inexact search to the hits with the fewest mismatches. */
#ifndef SFX_QUERY_SEARCH_BEST_H
#define SFX_QUERY_SEARCH_BEST_H

#include "query/indexed/search/request.h"

/* Lowers the request's `allowed` to the fewest mismatches that a hit of its current pattern has.
 * False on failure. */
SFX_MUST_USE bool sfx_allow_only_best(sfx_request *request);

#endif
