/* From a record's name to its number. */
#ifndef SFX_QUERY_REGIONS_NAMES_H
#define SFX_QUERY_REGIONS_NAMES_H

#include "query/indexed/index/index.h"

/* False if no record has the name, which need not end in a 0 byte. */
bool sfx_find_record(const sfx_index *index, const char *name, uint64_t length, uint64_t *record);

#endif
