/* How the pages of a mapped index get from the disk into memory. */
#ifndef SFX_QUERY_INDEX_PAGING_H
#define SFX_QUERY_INDEX_PAGING_H

#include "query/indexed/index/index.h"

/* Reads a file from front to back, into the system's cache. */
SFX_MUST_USE bool sfx_preload(const sfx_container *container);

/* Whether a page that is missing brings its neighbours with it. */
void sfx_set_read_ahead(const sfx_mapping *mapping, bool wanted);

/* Turns the index's read-ahead back on once many pages have been missing. If it cannot wait for
 * that, it does so at once and returns NULL. */
sfx_pager *sfx_pager_start(const sfx_index *index);

/* Accepts NULL. */
void sfx_pager_stop(sfx_pager *pager);

#endif
