/* Compares suffixes by their positions, in a time that does not grow with what they share. */
#ifndef SFX_QUERY_INDEX_LCE_H
#define SFX_QUERY_INDEX_LCE_H

#include "query/indexed/index/index.h"

/* The common prefix of the suffixes at two positions of the text. It stops at a terminator. */
uint64_t sfx_index_lce(const sfx_index *index, uint64_t a, uint64_t b);

/* The rank of the suffix at a position of the text: the inverse of SA. */
uint64_t sfx_index_rank(const sfx_index *index, uint64_t position);

#endif
