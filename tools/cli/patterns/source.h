/* The patterns of a command line, a batch at a time: the operands after the index, then a file. */
#ifndef SFX_CLI_PATTERN_SOURCE_H
#define SFX_CLI_PATTERN_SOURCE_H

#include "cli/query.h"
#include "suffice/sequences.h"

enum { CLI_BATCH_PATTERNS = 1024 };

/* Start from all zeros. */
typedef struct {
    size_t count;
    const char *names[CLI_BATCH_PATTERNS];
    sfx_string patterns[CLI_BATCH_PATTERNS];
    char *bytes; /* that those point into */
    size_t used;
    size_t capacity;
} cli_batch;

void cli_batch_free(cli_batch *batch);

typedef struct {
    const cli_query *query;
    size_t operand; /* the next one */
    sfx_sequences *file;
    bool wants_hint; /* at the first letter that only --degenerate would match */
} cli_pattern_source;

/* `path` may be NULL. After a failure there is nothing to close. */
cli_status cli_pattern_source_open(cli_pattern_source *source, const cli_query *query,
                                   const char *path);
void cli_pattern_source_close(cli_pattern_source *source);

/* Reads up to `most` patterns: none at the end. After a failure, those before it are in the batch.
 */
sfx_status cli_read_batch(cli_pattern_source *source, cli_batch *batch, size_t most,
                          sfx_error *error);

#endif
