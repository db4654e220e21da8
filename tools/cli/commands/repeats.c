/* `suffice repeats`: prints the occurrences of the longest repeat, or of all maximal ones. */
#include "cli/options/options.h"
#include "cli/queries/survey.h"

#include <inttypes.h>

enum { LONGEST, MIN_COUNT, MIN_LENGTH, SEQUENCE, STRAND };

static const cli_option options[] = {
    [LONGEST] = {"longest", 0, NULL, "list the longest repeat"},
    [MIN_COUNT] = {"min-count", 0, "K", "with --longest: it must occur at least K times [2]"},
    [MIN_LENGTH] = {"min-length", 0, "L", "list every maximal repeat of at least L letters"},
    [SEQUENCE] = CLI_SEQUENCE_OPTION,
    [STRAND] = CLI_SURVEY_STRAND_OPTION,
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

/* In an index of both strands, the greatest LCP may be that of a palindrome or of a repeat on the
 * strand that was not asked for. */
static void explain_no_rows(const sfx_info *info) {
    if ((info->flags & SFX_INFO_BOTH_STRANDS) != 0) {
        cli_say("no repeat is that long: --longest finds the longest");
    } else {
        cli_say("no repeat is that long: the longest has length %" PRIu64, info->max_lcp);
    }
}

static cli_status run(const cli_call *call) {
    uint32_t min_count = 2;
    uint32_t min_length = 0;
    bool both_strands = false;
    if (!cli_survey_strand(call, STRAND, &both_strands) ||
        !cli_option_range(call, MIN_COUNT, 2, UINT32_MAX, &min_count) ||
        !cli_option_number(call, MIN_LENGTH, UINT32_MAX, &min_length) ||
        check_choice(call) != CLI_DONE) {
        return CLI_WRONG_USAGE;
    }
    cli_query query;
    cli_status status = cli_query_open(&query, call);
    if (status != CLI_DONE) {
        return status;
    }
    sfx_survey_options survey = cli_survey_options(&query, both_strands);
    cli_occurrence_printer printer = {.query = &query,
                                      .numbered = true,
                                      .stranded = both_strands,
                                      .letters = call->values[SEQUENCE] != NULL};
    sfx_error error;
    sfx_status result = min_length == 0
                            ? sfx_longest_repeat(query.index, min_count, &survey,
                                                 cli_print_occurrence, &printer, &error)
                            : sfx_maximal_repeats(query.index, min_length, &survey,
                                                  cli_print_occurrence, &printer, &error);
    if (result == SFX_OK && min_length != 0 && printer.rows == 0 && !call->quiet) {
        explain_no_rows(&query.info);
    }
    return cli_query_close(&query, cli_end_occurrences(&printer, result, &error));
}

const cli_command cli_repeats = {
    .name = "repeats",
    .summary = "list the longest repeat, or all maximal ones",
    .usage = "[OPTIONS] INDEX --longest | --min-length L",
    .description =
        "Prints a row for each occurrence of a repeat: record, start, end, the repeat's\n"
        "number and its count. A repeat is maximal if extending it either way loses an\n"
        "occurrence. Intervals are 0-based and half-open. On an index that was built with\n"
        "--both-strands, --strand both finds inverted repeats too, and adds the strand.",
    .example = "genome.sfx --min-length 1000 -o repeats.bed",
    .options = options,
    .option_count = CLI_COUNT_OF(options),
    .min_operands = 1,
    .max_operands = 1,
    .prints = true,
    .run = run,
};
