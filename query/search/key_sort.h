/* Sorts integers. */
#ifndef SFX_QUERY_KEY_SORT_H
#define SFX_QUERY_KEY_SORT_H

#include "io/base/list.h"

/* Sorts a list of uint64_t below 2^bits, using as much room again past its end. Returns where they
 * lie sorted, or NULL on failure. */
const uint64_t *sfx_sort_keys(sfx_list *keys, sfx_job *job, uint64_t bits);

#endif
