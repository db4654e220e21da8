#include "cli/patterns/patterns.h"

#include "cli/options.h"

#include <string.h>

static const char *const strands[] = {
    [SFX_STRAND_BOTH] = "both", [SFX_STRAND_FORWARD] = "+", [SFX_STRAND_REVERSE] = "-"};

static bool read_options(const cli_call *call, sfx_match_options *options) {
    size_t strand = SFX_STRAND_BOTH;
    uint32_t mismatches = 0;
    const char *typed = call->values[CLI_MISMATCHES];
    bool none = typed != NULL && strcmp(typed, "0") == 0;
    if (call->command->option_count >= CLI_OWN_OPTIONS &&
        (!cli_option_choice(call, CLI_STRAND, strands, CLI_COUNT_OF(strands), &strand) ||
         (!none && !cli_option_number(call, CLI_MISMATCHES, UINT32_MAX, &mismatches)))) {
        return false;
    }
    options->memory = call->memory != 0 ? call->memory : sfx_allowed_memory();
    options->strand = (sfx_strand)strand;
    options->mismatches = mismatches;
    options->flags |= call->values[CLI_DEGENERATE] != NULL ? SFX_MATCH_DEGENERATE : 0;
    options->flags |= call->values[CLI_AT_END] != NULL ? SFX_MATCH_AT_END : 0;
    return true;
}

/* The operands are checked first, so that a mistake in one leaves no partial answer. */
static cli_status check_patterns(const cli_call *call, bool has_region) {
    if (call->operand_count < 2 && call->values[CLI_FILE] == NULL && !has_region) {
        return cli_wrong_usage(call->command, "too few arguments: give a pattern, or -f FILE");
    }
    for (size_t i = 1; i < call->operand_count; i++) {
        if (call->operands[i][0] == '\0') {
            return cli_fail(CLI_FAILED, "pattern %zu is empty", i);
        }
    }
    return CLI_DONE;
}

cli_status cli_read_matching(const cli_call *call, bool has_region, sfx_match_options *options) {
    return read_options(call, options) ? check_patterns(call, has_region) : CLI_WRONG_USAGE;
}

cli_status cli_open_patterns(cli_pattern_source *source, const cli_query *query) {
    const cli_call *call = query->call;
    cli_status status = cli_pattern_source_open(source, query, call->values[CLI_FILE]);
    source->wants_hint = query->info.alphabet == SFX_ALPHABET_DNA &&
                         call->command->option_count >= CLI_OWN_OPTIONS &&
                         call->values[CLI_DEGENERATE] == NULL;
    return status;
}

static cli_status answer_region(cli_query *query, const cli_search *search,
                                const cli_pattern_task *task, const sfx_region *region) {
    sfx_error error;
    sfx_status status = task->answer_region(search, task->region, region, &query->output, &error);
    return cli_outcome(status == SFX_CANCELLED ? SFX_OK : status, &error);
}

static cli_status answer_all(cli_query *query, const cli_search *search,
                             const cli_pattern_task *task) {
    sfx_region region = {.size = sizeof region};
    sfx_error error;
    cli_pattern_source source;
    cli_status status = CLI_DONE;
    if (task->region != NULL) {
        status = cli_outcome(sfx_parse_region(query->index, task->region, &region, &error), &error);
    }
    if (status == CLI_DONE) {
        status = cli_open_patterns(&source, query);
    }
    if (status != CLI_DONE) {
        return status;
    }
    cli_query_header(query, task->columns);
    if (task->region != NULL) {
        status = answer_region(query, search, task, &region);
    }
    if (status == CLI_DONE) {
        status = cli_answer_in_bulk(search, task->answer, &source, &query->output);
    }
    cli_pattern_source_close(&source);
    return status;
}

cli_status cli_answer_patterns(const cli_call *call, const cli_pattern_task *task) {
    cli_query query;
    cli_search search = {.query = &query,
                         .options = {.size = sizeof search.options, .max_hits = task->max_hits},
                         .settings = task->settings};
    cli_status status = cli_read_matching(call, task->region != NULL, &search.options);
    if (status == CLI_DONE) {
        status = cli_query_open(&query, call);
    }
    return status == CLI_DONE ? cli_query_close(&query, answer_all(&query, &search, task)) : status;
}
