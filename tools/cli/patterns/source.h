/* The patterns of a command line, a batch at a time: the operands after the index, then a file. */
#ifndef SFX_CLI_PATTERN_SOURCE_H
#define SFX_CLI_PATTERN_SOURCE_H

#include "suffice/patterns.h"
#include "suffice/query.h"

#include <stdbool.h>

enum { CLI_BATCH_PATTERNS = 1024 };

/* Start from all zeros. */
typedef struct {
    size_t count;
    const char *names[CLI_BATCH_PATTERNS];
    sfx_string patterns[CLI_BATCH_PATTERNS];
    char *bytes; /* that those point into */
    size_t used;
    size_t capacity;
    bool is_awaited; /* the input has paused, so its sender may be waiting for these results */
} cli_batch;

void cli_batch_free(cli_batch *batch);

/* Reads up to `most` patterns: none at the end. After a failure, those before it are in the batch.
 */
sfx_status cli_read_batch(sfx_patterns *source, cli_batch *batch, size_t most, sfx_error *error);

#endif
