/* Opens and closes a command's index and output, with hints for a misplaced or mistyped index. */
#include "cli/queries/query.h"

#include "cli/queries/mapped_index.h"

#include <limits.h>
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

const char *const cli_document_kinds[2] = {[SFX_BY_RECORD] = "record", [SFX_BY_FILE] = "file"};

bool cli_has_manifest(const char *folder, const char *ending) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s%s/manifest", folder, ending);
    return access(path, F_OK) == 0;
}

/* For a first operand that did not open. */
static void hint_at_index(const cli_call *call) {
    const char *first = call->operands[0];
    if (cli_has_manifest(first, "")) {
        return;
    }
    for (size_t i = 1; i < call->operand_count; i++) {
        if (cli_has_manifest(call->operands[i], "")) {
            cli_say("hint: the index comes first: suffice %s %s ...", call->command->name,
                    call->operands[i]);
            return;
        }
    }
    if (cli_has_manifest(first, ".sfx")) {
        cli_say("hint: did you mean %s.sfx?", first);
    }
}

cli_status cli_query_open(cli_query *query, const cli_call *call) {
    query->call = call;
    query->progress = cli_progress_start_late(call->quiet);
    sfx_open_options options = {.size = sizeof options,
                                .flags = call->preload ? SFX_OPEN_PRELOAD : SFX_OPEN_ON_DEMAND,
                                .progress = cli_query_on_progress,
                                .context = query};
    cli_status status = cli_map_index(call->operands[0], &options, &query->index);
    if (status != CLI_DONE) {
        hint_at_index(call);
        return status;
    }
    query->info.size = sizeof query->info;
    sfx_get_info(query->index, &query->info);
    if (!cli_output_open(&query->output, call->output)) {
        cli_unmap_index(query->index);
        return CLI_FAILED;
    }
    return CLI_DONE;
}

cli_status cli_query_close(cli_query *query, cli_status status) {
    cli_progress_clear(&query->progress);
    cli_unmap_index(query->index);
    return cli_output_close(&query->output, status);
}

void cli_query_progress(cli_query *query, const char *phase, uint64_t done, uint64_t total) {
    /* While one thread reports, the others have nothing to add and need not wait. */
    static pthread_mutex_t reporting = PTHREAD_MUTEX_INITIALIZER;
    if (pthread_mutex_trylock(&reporting) == 0) {
        cli_progress_update(&query->progress, phase, done, total);
        pthread_mutex_unlock(&reporting);
    }
}

int cli_query_on_progress(void *context, const char *phase, uint64_t done, uint64_t total) {
    cli_query_progress(context, phase, done, total);
    return 0;
}

sfx_record cli_record_of(const sfx_index *index, uint64_t number) {
    sfx_record record = {.size = sizeof record};
    return sfx_get_record(index, number, &record, NULL) == SFX_OK
               ? record
               : (sfx_record){.name = "", .file_name = ""};
}

void cli_query_header(cli_query *query, const char *columns) {
    if (query->call->header) {
        cli_put_text(&query->output, query->call->comment_header ? "#" : "");
        cli_put_text(&query->output, columns);
        cli_put_text(&query->output, "\n");
    }
}
