/* Reads a range of the suffix array, which is stored packed, as plain integers. */
#ifndef SFX_QUERY_INDEX_ARRAYS_H
#define SFX_QUERY_INDEX_ARRAYS_H

#include "query/indexed/index/index.h"

/* Copies SA[begin, end), which must exist. */
void sfx_index_positions(const sfx_index *index, uint64_t begin, uint64_t end, uint64_t *out);

#endif
