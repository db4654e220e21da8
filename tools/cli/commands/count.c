#include "cli/patterns.h"

static const cli_option options[] = {CLI_PATTERN_OPTIONS};

static sfx_status print_count(cli_query *query, const cli_pattern *pattern,
                              const sfx_match_options *match, sfx_error *error) {
    uint64_t count;
    sfx_status status =
        sfx_count(query->index, pattern->letters, pattern->length, match, &count, error);
    if (status == SFX_OK) {
        cli_put_name(&query->output, pattern->name, '\t');
        cli_put_number(&query->output, count, '\n');
    }
    return status;
}

static cli_status run(const cli_call *call) {
    return cli_answer_patterns(call, "name\tcount", print_count);
}

const cli_command cli_count = {
    .name = "count",
    .summary = "count the hits of patterns",
    .usage = "[OPTIONS] INDEX PATTERN...",
    .description = "Prints each pattern and its number of hits: as many as `locate` lists.",
    .example = "genome.sfx GAATTC GATTACA",
    .options = options,
    .option_count = CLI_COUNT_OF(options),
    .min_operands = 2,
    .max_operands = CLI_ANY_NUMBER,
    .prints = true,
    .run = run,
};
