/* Opens an index with a handler for SIGBUS, which a query raises when a mapped file has become
 * shorter or its disk fails. The run then ends with a message, as for any damaged index. */
#ifndef SFX_CLI_QUERIES_MAPPED_INDEX_H
#define SFX_CLI_QUERIES_MAPPED_INDEX_H

#include "cli/output/output.h"
#include "suffice/query.h"

/* One index at a time. `options` may be NULL. Says what is wrong. */
cli_status cli_map_index(const char *path, const sfx_open_options *options, sfx_index **index);

void cli_unmap_index(sfx_index *index);

#endif
