#include "cli/query.h"

#include "cli/guard.h"

cli_status cli_query_open(cli_query *query, const cli_call *call) {
    query->call = call;
    sfx_open_options options = {.size = sizeof options,
                                .flags = call->preload ? SFX_OPEN_PRELOAD : SFX_OPEN_ON_DEMAND};
    cli_status status = cli_guard_open(call->operands[0], &options, &query->index);
    if (status != CLI_DONE) {
        return status;
    }
    query->info.size = sizeof query->info;
    sfx_get_info(query->index, &query->info);
    if (!cli_output_open(&query->output, call->output)) {
        cli_guard_close(query->index);
        return CLI_FAILED;
    }
    cli_guard_output(&query->output);
    return CLI_DONE;
}

cli_status cli_query_close(cli_query *query, cli_status status) {
    cli_guard_close(query->index);
    return cli_output_close(&query->output, status);
}

void cli_query_header(cli_query *query, const char *columns) {
    if (query->call->header) {
        cli_put_text(&query->output, columns);
        cli_put_text(&query->output, "\n");
    }
}
