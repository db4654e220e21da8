/* Reads the options of a pattern search, opens its patterns, and runs the command on them. */
#include "cli/patterns/patterns.h"

#include "cli/options/options.h"

#include <string.h>
#include <unistd.h>

static const char *const strands[] = {
    [SFX_STRAND_BOTH] = "both", [SFX_STRAND_FORWARD] = "+", [SFX_STRAND_REVERSE] = "-"};

static const char *const formats[] = {[SFX_PATTERNS_AUTO] = "auto",
                                      [SFX_PATTERNS_LINES] = "lines",
                                      [SFX_PATTERNS_FASTA] = "fasta",
                                      [SFX_PATTERNS_TABLE] = "table"};

static bool read_format(const cli_call *call, size_t *format) {
    if (call->values[CLI_FILE] == NULL &&
        (call->values[CLI_PATTERN_FORMAT] != NULL || call->values[CLI_COLUMNS] != NULL)) {
        cli_say_usage(call->command, "--pattern-format and --columns are for a file, given by -f");
        return false;
    }
    return cli_option_choice(call, CLI_PATTERN_FORMAT, formats, CLI_COUNT_OF(formats), format);
}

static bool read_options(const cli_call *call, sfx_match_options *options) {
    size_t strand = SFX_STRAND_BOTH;
    uint32_t mismatches = 0;
    if (call->command->option_count >= CLI_OWN_OPTIONS &&
        (!cli_option_choice(call, CLI_STRAND, strands, CLI_COUNT_OF(strands), &strand) ||
         !cli_option_range(call, CLI_MISMATCHES, 0, UINT32_MAX, &mismatches))) {
        return false;
    }
    options->memory = call->memory != 0 ? call->memory : sfx_allowed_memory();
    options->strand = (sfx_strand)strand;
    options->mismatches = mismatches;
    options->flags |= call->values[CLI_DEGENERATE] != NULL ? SFX_MATCH_DEGENERATE : 0;
    options->flags |= call->values[CLI_AT_END] != NULL ? SFX_MATCH_AT_END : 0;
    return true;
}

static cli_status read_site_options(const cli_call *call, sfx_match_options *options) {
    uint32_t edits = 0;
    if (!cli_option_range(call, CLI_EDITS, 0, SFX_MAX_EDITS, &edits)) {
        return CLI_WRONG_USAGE;
    }
    if (call->values[CLI_EDITS] != NULL && call->values[CLI_MISMATCHES] != NULL) {
        return cli_wrong_usage(call->command,
                               "give --edits or --mismatches, not both: edits include mismatches");
    }
    options->edits = edits;
    options->pam = call->values[CLI_PAM];
    options->pam_before = call->values[CLI_PAM_BEFORE];
    options->flags |= call->values[CLI_CIRCULAR] != NULL ? SFX_MATCH_CIRCULAR : 0;
    return CLI_DONE;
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
    return read_options(call, options) && read_format(call, &(size_t){0})
               ? check_patterns(call, has_region)
               : CLI_WRONG_USAGE;
}

/* For "primers.fa" or "-" without -f. In a raw text, either is a fair pattern. */
static void hint_at_files(const cli_query *query) {
    const cli_call *call = query->call;
    for (size_t i = 1; query->info.alphabet != SFX_ALPHABET_RAW && i < call->operand_count; i++) {
        const char *typed = call->operands[i];
        if (strcmp(typed, "-") == 0 || (strpbrk(typed, "./") != NULL && access(typed, F_OK) == 0)) {
            cli_say("hint: %s is taken as a pattern; to read patterns from it, use -f %s", typed,
                    typed);
        }
    }
}

static void say(void *context, sfx_log_level level, const char *message) {
    const cli_call *call = context;
    if (level == SFX_LOG_WARNING || !call->quiet) {
        cli_say("%s: %s", level == SFX_LOG_WARNING ? "warning" : "note", message);
    }
}

cli_status cli_open_patterns(sfx_patterns **source, const cli_query *query) {
    const cli_call *call = query->call;
    size_t format = SFX_PATTERNS_AUTO;
    read_format(call, &format);
    sfx_patterns_options options = {.size = sizeof options,
                                    .alphabet = query->info.alphabet,
                                    .format = (sfx_pattern_format)format,
                                    .columns = call->values[CLI_COLUMNS],
                                    .log = say,
                                    .context = (void *)call,
                                    .threads = cli_threads(call)};
    options.flags |= call->command->option_count < CLI_OWN_OPTIONS ? SFX_PATTERNS_NO_HINTS : 0;
    options.flags |= call->values[CLI_DEGENERATE] != NULL ? SFX_PATTERNS_DEGENERATE : 0;
    hint_at_files(query);
    sfx_error error;
    return cli_outcome(sfx_patterns_open(call->operands + 1, call->operand_count - 1,
                                         call->values[CLI_FILE], &options, source, &error),
                       &error);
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
    sfx_patterns *source;
    cli_status status = task->check == NULL ? CLI_DONE : task->check(query);
    if (status == CLI_DONE && task->region != NULL) {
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
        status = cli_answer_in_bulk(search, task->answer, source);
    }
    sfx_patterns_close(source);
    return status;
}

cli_status cli_answer_patterns(const cli_call *call, const cli_pattern_task *task) {
    cli_query query;
    cli_search search = {.query = &query,
                         .options = {.size = sizeof search.options, .max_hits = task->max_hits},
                         .has_file = call->values[CLI_FILE] != NULL,
                         .settings = task->settings};
    cli_status status = task->finds_sites ? read_site_options(call, &search.options) : CLI_DONE;
    if (status == CLI_DONE) {
        status = cli_read_matching(call, task->region != NULL, &search.options);
    }
    if (status == CLI_DONE) {
        status = cli_query_open(&query, call);
    }
    return status == CLI_DONE ? cli_query_close(&query, answer_all(&query, &search, task)) : status;
}
