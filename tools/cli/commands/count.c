/* `suffice count`: prints how many hits each pattern has in an index. */
#include "cli/patterns/patterns.h"

enum { REGION = CLI_AFTER_SITE_OPTIONS };

static const cli_option options[] = {CLI_SITE_OPTIONS, [REGION] = CLI_REGION_OPTION};

static void print_count(cli_output *output, const char *name, uint64_t count) {
    cli_put_name(output, name, '\t');
    cli_put_number(output, count, '\n');
}

static sfx_status count_batch(const cli_search *search, const cli_batch *batch, cli_output *output,
                              sfx_error *error) {
    uint64_t counts[CLI_BATCH_PATTERNS];
    sfx_status status = sfx_count_many(search->query->index, batch->patterns, batch->count,
                                       &search->options, counts, error);
    for (size_t i = 0; status == SFX_OK && i < batch->count; i++) {
        print_count(output, batch->names[i], counts[i]);
    }
    return status;
}

static sfx_status count_region(const cli_search *search, const char *name, const sfx_region *region,
                               cli_output *output, sfx_error *error) {
    uint64_t count;
    sfx_status status =
        sfx_count_region(search->query->index, region, &search->options, &count, error);
    if (status == SFX_OK) {
        print_count(output, name, count);
    }
    return status;
}

static cli_status run(const cli_call *call) {
    cli_pattern_task task = {.columns = "name\tcount",
                             .answer = count_batch,
                             .finds_sites = true,
                             .region = call->values[REGION],
                             .answer_region = count_region};
    return cli_answer_patterns(call, &task);
}

const cli_command cli_count = {
    .name = "count",
    .summary = "count the hits of patterns",
    .usage = "[OPTIONS] INDEX [PATTERN...]",
    .description = "Prints each pattern's name and its number of hits: as many as `locate` lists.",
    .example = "genome.sfx GAATTC GATTACA",
    .options = options,
    .option_count = CLI_COUNT_OF(options),
    .min_operands = 1,
    .max_operands = CLI_ANY_NUMBER,
    .prints = true,
    .run = run,
};
