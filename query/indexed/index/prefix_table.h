/* Narrows a search to a few ranks by the index's table of heads, and runs searches in batches. A
 * head is the first symbols of a string, packed into one word with their number. */
#ifndef SFX_QUERY_INDEX_PREFIX_TABLE_H
#define SFX_QUERY_INDEX_PREFIX_TABLE_H

#include "query/indexed/index/packed_pattern.h"

/* The last rounds of a batch have few searches, and wait for memory: a large batch spreads that. */
enum { SFX_SEARCH_BATCH = 256 };

/* The first row whose head is `head` or more is among these ranks, or comes right after them. */
sfx_range sfx_head_slot(const sfx_index *index, uint64_t head);

/* The same for a string of `length` symbols with that head. One that is longer than its head may
 * sort after any suffix that shares the head. */
static inline sfx_range sfx_candidate_ranks(const sfx_index *index, uint64_t head,
                                            uint64_t length) {
    sfx_range ranks = sfx_head_slot(index, head);
    if (length > index->text.head_symbols) {
        ranks.end = sfx_head_slot(index, head + 1).end;
    }
    return ranks;
}

/* For each head, of 1 symbol or more, the ranks of the suffixes that start with it. */
void sfx_find_prefixes(const sfx_index *index, const uint64_t *heads, uint64_t count,
                       sfx_range *ranks);

/* The same for up to SFX_SEARCH_BATCH matchable patterns. A step may compare a whole pattern, so
 * long ones are better searched one by one. */
void sfx_find_patterns(const sfx_index *index, const sfx_pattern *const *patterns, uint64_t count,
                       sfx_range *ranks);

#endif
