#include "cli/patterns.h"

#include "cli/options.h"

#include <string.h>

static const char *const strands[] = {
    [SFX_STRAND_BOTH] = "both", [SFX_STRAND_FORWARD] = "+", [SFX_STRAND_REVERSE] = "-"};

/* The operands are checked first, so that a mistake in one leaves no partial answer. */
static cli_status check_patterns(const cli_call *call) {
    for (size_t i = 1; i < call->operand_count; i++) {
        if (call->operands[i][0] == '\0') {
            return cli_fail(CLI_FAILED, "pattern %zu is empty", i);
        }
    }
    return CLI_DONE;
}

/* True if it gave the hint. */
static bool hint_at_wildcards(const cli_query *query, const cli_pattern *pattern) {
    const char *letters = pattern->letters;
    if (query->info.alphabet != SFX_ALPHABET_DNA ||
        strspn(letters, "ACGTUacgtu") == pattern->length) {
        return false;
    }
    cli_say(
        "hint: %.60s has no hit, as only A, C, G, T and U match. N is no wildcard: this release "
        "has no --degenerate search",
        pattern->name);
    return true;
}

static cli_status answer_each(cli_query *query, const sfx_match_options *options,
                              cli_answer answer) {
    const cli_call *call = query->call;
    bool hinted = false;
    for (size_t i = 1; i < call->operand_count && cli_output_ok(&query->output); i++) {
        const char *typed = call->operands[i];
        cli_pattern pattern = {.name = typed, .letters = typed, .length = strlen(typed)};
        hinted = hinted || hint_at_wildcards(query, &pattern);
        sfx_error error;
        sfx_status status = answer(query, &pattern, options, &error);
        if (status != SFX_OK && status != SFX_CANCELLED) {
            return cli_outcome(status, &error);
        }
    }
    return CLI_DONE;
}

cli_status cli_answer_patterns(const cli_call *call, const char *columns, cli_answer answer) {
    size_t strand = SFX_STRAND_BOTH;
    if (!cli_option_choice(call, CLI_STRAND, strands, CLI_COUNT_OF(strands), &strand)) {
        return CLI_WRONG_USAGE;
    }
    sfx_match_options options = {
        .size = sizeof options, .memory = call->memory, .strand = (sfx_strand)strand};
    cli_query query;
    cli_status status = check_patterns(call);
    if (status == CLI_DONE) {
        status = cli_query_open(&query, call);
    }
    if (status != CLI_DONE) {
        return status;
    }
    cli_query_header(&query, columns);
    return cli_query_close(&query, answer_each(&query, &options, answer));
}
