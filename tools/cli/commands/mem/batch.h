/* Reads query records many at a time, so that short ones keep all threads busy. */
#ifndef SFX_CLI_MEM_BATCH_H
#define SFX_CLI_MEM_BATCH_H

#include "cli/console/message.h"
#include "suffice/query.h"
#include "suffice/sequences.h"

enum { CLI_BATCH_RECORDS = 1 << 15, CLI_BATCH_BYTES = 1 << 22 };

/* Too large for the stack. */
typedef struct {
    size_t count;
    const char *names[CLI_BATCH_RECORDS];
    sfx_string queries[CLI_BATCH_RECORDS];
    char bytes[CLI_BATCH_BYTES];
} cli_mem_batch;

/* The count is 0 at the end of the file. The records last until `file` is next used. */
cli_status cli_batch_read(cli_mem_batch *batch, sfx_sequences *file);

uint64_t cli_batch_letters(const cli_mem_batch *batch);

#endif
