#include "cli/patterns/source.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Long patterns end a batch early. */
enum { BATCH_BYTES = 1 << 20 };

void cli_batch_free(cli_batch *batch) {
    free(batch->bytes);
}

cli_status cli_pattern_source_open(cli_pattern_source *source, const cli_query *query,
                                   const char *path) {
    *source = (cli_pattern_source){.query = query, .operand = 1};
    if (path == NULL) {
        return CLI_DONE;
    }
    bool raw = query->info.alphabet == SFX_ALPHABET_RAW;
    sfx_sequences_options options = {.size = sizeof options,
                                     .flags =
                                         SFX_SEQUENCES_LINES | (raw ? SFX_SEQUENCES_VERBATIM : 0),
                                     .log = cli_warn,
                                     .threads = cli_threads(query->call)};
    sfx_error error;
    return cli_outcome(sfx_sequences_open(path, &options, &source->file, &error), &error);
}

void cli_pattern_source_close(cli_pattern_source *source) {
    sfx_sequences_close(source->file);
}

/* For "primers.fa" or "-" without -f. In a raw text, either is a fair pattern. */
static void hint_at_file(cli_pattern_source *source, const char *typed) {
    if (source->query->info.alphabet != SFX_ALPHABET_RAW &&
        (strcmp(typed, "-") == 0 || (strpbrk(typed, "./") != NULL && access(typed, F_OK) == 0))) {
        cli_say("hint: %s is taken as a pattern; to read patterns from it, use -f %s", typed,
                typed);
        source->wants_hint = false;
    }
}

static sfx_status next_pattern(cli_pattern_source *source, sfx_sequence *next, sfx_error *error) {
    const cli_call *call = source->query->call;
    *next = (sfx_sequence){.size = sizeof *next};
    if (source->operand < call->operand_count) {
        next->name = next->letters = call->operands[source->operand++];
        next->length = strlen(next->letters);
        hint_at_file(source, next->letters);
        return SFX_OK;
    }
    return source->file == NULL ? SFX_OK : sfx_sequences_next(source->file, next, error);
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

static void hint_at_wildcards(cli_pattern_source *source, const sfx_sequence *next) {
    if (source->wants_hint && strspn(next->letters, "ACGTUacgtu") != next->length) {
        bool coded = strspn(next->letters, "ACGTURYSWKMBDHVNacgturyswkmbdhvn") == next->length;
        cli_say("hint: in %.60s, only A, C, G, T and U can match%s", next->name,
                coded ? ". With --degenerate, N and the other IUPAC codes do too" : "");
        source->wants_hint = false;
    }
}

sfx_status cli_read_batch(cli_pattern_source *source, cli_batch *batch, size_t most,
                          sfx_error *error) {
    sfx_status status = SFX_OK;
    batch->count = batch->used = 0;
    for (sfx_sequence next; status == SFX_OK && batch->count < most && batch->used < BATCH_BYTES;) {
        status = next_pattern(source, &next, error);
        if (status != SFX_OK || next.name == NULL) {
            break;
        }
        hint_at_wildcards(source, &next);
        if (!add_pattern(batch, &next)) {
            status = error->status = SFX_ERROR_MEMORY;
            snprintf(error->message, sizeof error->message, "no memory for the pattern %.60s",
                     next.name);
        }
    }
    point_into_bytes(batch);
    return status;
}
