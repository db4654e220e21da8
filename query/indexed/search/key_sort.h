/* Sorts the integers that stand for hits, positions or documents. */
#ifndef SFX_QUERY_SEARCH_KEY_SORT_H
#define SFX_QUERY_SEARCH_KEY_SORT_H

#include "io/base/list.h"

enum { SFX_FEW_KEYS = 48 };

/* Sorts integers below 2^bits, and returns where they lie sorted. More than SFX_FEW_KEYS need as
 * much room again past their end. */
const uint64_t *sfx_sort_integers(uint64_t *keys, uint64_t count, uint64_t bits);

/* The same for a list of them. NULL on failure. */
const uint64_t *sfx_sort_keys(sfx_list *keys, sfx_job *job, uint64_t bits);

#endif
