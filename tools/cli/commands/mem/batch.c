/* Copies query records into a batch, until its count or its bytes run out. */
#include "cli/commands/mem/batch.h"

#include <string.h>

cli_status cli_batch_read(cli_mem_batch *batch, sfx_sequences *file) {
    char *room = batch->bytes;
    for (batch->count = 0; batch->count < CLI_BATCH_RECORDS;) {
        sfx_sequence record = {.size = sizeof record};
        sfx_error error;
        cli_status status = cli_outcome(sfx_sequences_next(file, &record, &error), &error);
        if (status != CLI_DONE || record.name == NULL) {
            return status;
        }
        size_t at = batch->count++;
        size_t name_size = strlen(record.name) + 1;
        batch->queries[at].length = record.length;
        if (name_size + record.length > (size_t)(batch->bytes + CLI_BATCH_BYTES - room)) {
            /* The last record needs no copy, however long it is. */
            batch->names[at] = record.name;
            batch->queries[at].letters = record.letters;
            break;
        }
        batch->names[at] = memcpy(room, record.name, name_size);
        batch->queries[at].letters = memcpy(room + name_size, record.letters, record.length);
        room += name_size + record.length;
    }
    return CLI_DONE;
}

uint64_t cli_batch_letters(const cli_mem_batch *batch) {
    uint64_t letters = 0;
    for (size_t i = 0; i < batch->count; i++) {
        letters += batch->queries[i].length;
    }
    return letters;
}
