/* `suffice common`: prints where the longest string shared by records or files occurs. */
#include "cli/options/options.h"
#include "cli/queries/survey.h"

#include <inttypes.h>

enum { BY, MIN_DOCS, SEQUENCE, STRAND };

static const cli_option options[] = {
    [BY] = CLI_BY_OPTION,
    [MIN_DOCS] = {"min-docs", 0, "K", "the string must be in at least K documents [all]"},
    [SEQUENCE] = CLI_SEQUENCE_OPTION,
    [STRAND] = CLI_SURVEY_STRAND_OPTION,
};

static void explain_no_rows(const cli_query *query, size_t kind, uint64_t min_docs) {
    uint64_t documents = kind == SFX_BY_FILE ? query->info.files : query->info.records;
    if (min_docs > documents) {
        cli_say("the index has only %" PRIu64 " %s%s", documents, cli_document_kinds[kind],
                documents == 1 ? "" : "s");
    } else {
        cli_say("no letter is in %" PRIu64 " %ss; try a lower --min-docs",
                min_docs == 0 ? documents : min_docs, cli_document_kinds[kind]);
    }
}

static cli_status run(const cli_call *call) {
    size_t kind = SFX_BY_RECORD;
    uint32_t min_docs = 0;
    bool both_strands = false;
    if (!cli_survey_strand(call, STRAND, &both_strands) ||
        !cli_option_choice(call, BY, cli_document_kinds, CLI_COUNT_OF(cli_document_kinds), &kind) ||
        !cli_option_number(call, MIN_DOCS, UINT32_MAX, &min_docs)) {
        return CLI_WRONG_USAGE;
    }
    cli_query query;
    cli_status status = cli_query_open(&query, call);
    if (status != CLI_DONE) {
        return status;
    }
    sfx_survey_options survey = cli_survey_options(&query, both_strands);
    cli_occurrence_printer printer = {
        .query = &query, .stranded = both_strands, .letters = call->values[SEQUENCE] != NULL};
    sfx_error error;
    sfx_status result = sfx_longest_common(query.index, (sfx_document_kind)kind, min_docs, &survey,
                                           cli_print_occurrence, &printer, &error);
    if (result == SFX_OK && printer.rows == 0 && !call->quiet) {
        explain_no_rows(&query, kind, min_docs);
    }
    return cli_query_close(&query, cli_end_occurrences(&printer, result, &error));
}

const cli_command cli_common = {
    .name = "common",
    .summary = "find the longest string that records or files share",
    .usage = "[OPTIONS] INDEX",
    .description =
        "Finds the longest string that is in all documents, or in K of them. Prints\n"
        "record, start and end of its first occurrence in each document that holds it.\n"
        "Intervals are 0-based and half-open. On an index that was built with\n"
        "--both-strands, --strand both looks on either strand, and adds a column for it.",
    .example = "strains.sfx --by file --min-docs 3",
    .options = options,
    .option_count = CLI_COUNT_OF(options),
    .min_operands = 1,
    .max_operands = 1,
    .prints = true,
    .run = run,
};
