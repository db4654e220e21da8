/* The prefix table, and searches in batches whose cache misses overlap. */
#ifndef SFX_QUERY_INDEX_PREFIX_TABLE_H
#define SFX_QUERY_INDEX_PREFIX_TABLE_H

#include "query/indexed/index/packed_pattern.h"

/* The last rounds of a batch have few searches, and wait for memory: a large batch spreads that. */
enum { SFX_SEARCH_BATCH = 256 };

/* The first row whose head is `head` or more is among these ranks, or comes right after them. */
sfx_range sfx_head_slot(const sfx_index *index, uint64_t head);

/* For each head, of 1 symbol or more, the ranks of the suffixes that start with it. */
void sfx_find_prefixes(const sfx_index *index, const uint64_t *heads, uint64_t count,
                       sfx_range *ranks);

/* The same for up to SFX_SEARCH_BATCH matchable patterns. A step may compare a whole pattern, so
 * long ones are better searched one by one. */
void sfx_find_patterns(const sfx_index *index, const sfx_pattern *const *patterns, uint64_t count,
                       sfx_range *ranks);

#endif
