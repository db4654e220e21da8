/* Copies patterns and their names into a batch, until it is full or the input pauses. */
#include "cli/patterns/source.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Long patterns end a batch early. */
enum { BATCH_BYTES = 1 << 20 };

void cli_batch_free(cli_batch *batch) {
    free(batch->bytes);
}

/* Copies the letters, and then the name unless it is the same string. Until the batch is complete
 * its bytes may move, so a name is NULL if it is the letters. */
static bool add_pattern(cli_batch *batch, const sfx_sequence *next) {
    size_t name_size = next->name == next->letters ? 0 : strlen(next->name) + 1;
    size_t needed = batch->used + next->length + 1 + name_size;
    if (needed > batch->capacity) {
        char *bytes = realloc(batch->bytes, 2 * needed);
        if (bytes == NULL) {
            return false;
        }
        batch->bytes = bytes;
        batch->capacity = 2 * needed;
    }
    memcpy(batch->bytes + batch->used, next->letters, next->length + 1);
    memcpy(batch->bytes + needed - name_size, next->name, name_size);
    batch->used = needed;
    batch->names[batch->count] = name_size == 0 ? NULL : "";
    batch->patterns[batch->count++].length = next->length;
    return true;
}

static void point_into_bytes(cli_batch *batch) {
    const char *at = batch->bytes;
    for (size_t i = 0; i < batch->count; i++) {
        batch->patterns[i].letters = at;
        at += batch->patterns[i].length + 1;
        if (batch->names[i] == NULL) {
            batch->names[i] = batch->patterns[i].letters;
        } else {
            batch->names[i] = at;
            at += strlen(at) + 1;
        }
    }
}

sfx_status cli_read_batch(sfx_patterns *source, cli_batch *batch, size_t most, sfx_error *error) {
    sfx_status status = SFX_OK;
    batch->count = batch->used = 0;
    batch->is_awaited = false;
    while (status == SFX_OK && batch->count < most && batch->used < BATCH_BYTES &&
           !batch->is_awaited) {
        sfx_sequence next = {.size = sizeof next};
        status = sfx_patterns_next(source, &next, error);
        if (status != SFX_OK || next.name == NULL) {
            break;
        }
        batch->is_awaited = !sfx_patterns_ready(source);
        if (!add_pattern(batch, &next)) {
            status = error->status = SFX_ERROR_MEMORY;
            snprintf(error->message, sizeof error->message, "no memory for the pattern %.60s",
                     next.name);
        }
    }
    point_into_bytes(batch);
    return status;
}
