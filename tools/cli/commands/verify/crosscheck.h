/* Compares an index's SA and LCP, entry by entry, with arrays made without the builder. */
#ifndef SFX_CLI_VERIFY_CROSSCHECK_H
#define SFX_CLI_VERIFY_CROSSCHECK_H

#include "cli/console/progress.h"

/* The index must have passed its checksums. `memory` bounds the resident size, unless it is 0. */
cli_status cli_crosscheck(const char *path, uint64_t memory, cli_progress *progress);

#endif
