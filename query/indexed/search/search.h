/* From a pattern to the ranks of the suffixes that start with it. */
#ifndef SFX_QUERY_SEARCH_H
#define SFX_QUERY_SEARCH_H

#include "query/indexed/index/packed_pattern.h"

/* As sfx_search, for a matchable pattern. */
sfx_range sfx_search_packed(const sfx_index *index, const sfx_pattern *pattern);

/* As sfx_search, for the letters as they read on one strand. */
SFX_MUST_USE bool sfx_search_strand(const sfx_index *index, sfx_job *job, const char *letters,
                                    uint64_t length, sfx_strand strand, sfx_range *ranks);

#endif
