/* `suffice repeats`: prints the occurrences of the longest repeat, or of all maximal ones. */
#include "cli/options/options.h"
#include "cli/queries/survey.h"

#include <inttypes.h>

enum { LONGEST, MIN_COUNT, MIN_LENGTH, SEQUENCE };

static const cli_option options[] = {
    [LONGEST] = {"longest", 0, NULL, "list the longest repeat"},
    [MIN_COUNT] = {"min-count", 0, "K", "with --longest: it must occur at least K times [2]"},
    [MIN_LENGTH] = {"min-length", 0, "L", "list every maximal repeat of at least L letters"},
    [SEQUENCE] = CLI_SEQUENCE_OPTION,
};

static cli_status check_choice(const cli_call *call) {
    bool longest = call->values[LONGEST] != NULL;
    if (longest == (call->values[MIN_LENGTH] != NULL)) {
        return cli_wrong_usage(call->command, "give either --longest or --min-length");
    }
    if (!longest && call->values[MIN_COUNT] != NULL) {
        return cli_wrong_usage(call->command, "--min-count needs --longest");
    }
    return CLI_DONE;
}

static cli_status run(const cli_call *call) {
    uint32_t min_count = 2;
    uint32_t min_length = 0;
    if (!cli_option_range(call, MIN_COUNT, 2, UINT32_MAX, &min_count) ||
        !cli_option_number(call, MIN_LENGTH, UINT32_MAX, &min_length) ||
        check_choice(call) != CLI_DONE) {
        return CLI_WRONG_USAGE;
    }
    cli_query query;
    cli_status status = cli_query_open(&query, call);
    if (status != CLI_DONE) {
        return status;
    }
    sfx_survey_options survey = cli_survey_options(&query);
    cli_occurrence_printer printer = {
        .query = &query, .numbered = true, .letters = call->values[SEQUENCE] != NULL};
    cli_print_occurrence_header(&printer);
    sfx_error error;
    sfx_status result = min_length == 0
                            ? sfx_longest_repeat(query.index, min_count, &survey,
                                                 cli_print_occurrence, &printer, &error)
                            : sfx_maximal_repeats(query.index, min_length, &survey,
                                                  cli_print_occurrence, &printer, &error);
    if (result == SFX_OK && min_length > query.info.max_lcp && !call->quiet) {
        cli_say("no repeat is that long: the longest has length %" PRIu64, query.info.max_lcp);
    }
    return cli_query_close(&query, cli_survey_outcome(result, &error));
}

const cli_command cli_repeats = {
    .name = "repeats",
    .summary = "list the longest repeat, or all maximal ones",
    .usage = "[OPTIONS] INDEX --longest | --min-length L",
    .description =
        "Prints a row for each occurrence of a repeat on the forward strand: record,\n"
        "start, end, the repeat's number and its count. A repeat is maximal if extending\n"
        "it either way loses an occurrence. Intervals are 0-based and half-open.",
    .example = "genome.sfx --min-length 1000 -o repeats.bed",
    .options = options,
    .option_count = CLI_COUNT_OF(options),
    .min_operands = 1,
    .max_operands = 1,
    .prints = true,
    .run = run,
};
