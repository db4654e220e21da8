/* Copies batches of patterns into blocks of memory that last for a whole scan. */
#include "cli/patterns/all.h"

#include <stdlib.h>
#include <string.h>

typedef struct cli_pattern_block {
    struct cli_pattern_block *earlier;
    char bytes[];
} block;

static bool make_room(cli_all_patterns *all, size_t more) {
    if (all->count + more <= all->capacity) {
        return true;
    }
    size_t capacity = 2 * all->capacity + more;
    sfx_string *patterns = realloc(all->patterns, capacity * sizeof *patterns);
    all->patterns = patterns != NULL ? patterns : all->patterns;
    const char **names = realloc(all->names, capacity * sizeof *names);
    all->names = names != NULL ? names : all->names;
    all->capacity = patterns != NULL && names != NULL ? capacity : all->capacity;
    return patterns != NULL && names != NULL;
}

static bool keep(cli_all_patterns *all, const cli_batch *batch) {
    block *copy = make_room(all, batch->count) ? malloc(sizeof *copy + batch->used) : NULL;
    if (copy == NULL) {
        return false;
    }
    copy->earlier = all->blocks;
    all->blocks = copy;
    memcpy(copy->bytes, batch->bytes, batch->used);
    for (size_t i = 0; i < batch->count; i++, all->count++) {
        const sfx_string *pattern = &batch->patterns[i];
        all->patterns[all->count] =
            (sfx_string){copy->bytes + (pattern->letters - batch->bytes), pattern->length};
        all->names[all->count] = copy->bytes + (batch->names[i] - batch->bytes);
    }
    all->memory += batch->used + batch->count * (sizeof *all->patterns + sizeof *all->names);
    return true;
}

cli_status cli_read_all_patterns(cli_all_patterns *all, const cli_query *query, uint64_t memory) {
    sfx_patterns *source;
    cli_status status = cli_open_patterns(&source, query);
    if (status != CLI_DONE) {
        return status;
    }
    cli_batch batch = {0};
    do {
        sfx_error error;
        status = cli_outcome(cli_read_batch(source, &batch, CLI_BATCH_PATTERNS, &error), &error);
        if (status == CLI_DONE && batch.count > 0 &&
            (all->memory + batch.used > memory || !keep(all, &batch))) {
            status = cli_fail(CLI_FAILED, "the patterns do not fit in --memory; give more, or "
                                          "fewer patterns at a time, or build an index");
        }
    } while (status == CLI_DONE && batch.count > 0);
    cli_batch_free(&batch);
    sfx_patterns_close(source);
    return status;
}

void cli_all_patterns_free(cli_all_patterns *all) {
    for (block *earlier; all->blocks != NULL; all->blocks = earlier) {
        earlier = all->blocks->earlier;
        free(all->blocks);
    }
    free(all->patterns);
    free(all->names);
}
