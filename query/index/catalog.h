/* What the text is made of: files, records and segments. */
#ifndef SFX_QUERY_CATALOG_H
#define SFX_QUERY_CATALOG_H

#include "query/index/index.h"

typedef struct {
    uint64_t record;
    uint64_t offset; /* in the record */
} sfx_place;

/* Where a position of the text came from. */
sfx_place sfx_place_of(const sfx_index *index, uint64_t position);

#endif
