/* `suffice palindrome`: prints each record's longest palindrome, without an index. */
#include "cli/queries/index_free.h"

enum { COMPLEMENT, STREAM };

static const cli_option options[] = {
    [COMPLEMENT] = {"complement", 0, NULL, "DNA that is its own reverse complement, as GAATTC"},
    CLI_STREAM_OPTIONS(STREAM),
    CLI_SKIP_MASKED_OPTION,
};

static cli_status run(const cli_call *call) {
    cli_streaming file;
    cli_status opened = cli_streaming_open(&file, call, STREAM, NULL);
    if (opened != CLI_DONE) {
        return opened;
    }
    cli_query_header(&file.query, CLI_SPAN_COLUMNS);
    sfx_palindrome_options wanted = {
        .size = sizeof wanted,
        .flags = call->values[COMPLEMENT] != NULL ? SFX_PALINDROME_COMPLEMENT : 0};
    sfx_error error;
    sfx_status status =
        sfx_longest_palindromes(file.stream, &wanted, cli_print_span, &file, &error);
    return cli_streaming_close(&file, cli_streaming_outcome(&file, status, &error));
}

const cli_command cli_palindrome = {
    .name = "palindrome",
    .summary = "find each record's longest palindrome",
    .usage = "[OPTIONS] FILE",
    .description = "Prints record, start and end of the longest string in each record that reads\n"
                   "the same backwards: the leftmost of them, or 0 and 0 if there is none.\n"
                   "Intervals are 0-based and half-open. A record must fit in --memory, at 6\n"
                   "bytes a letter.",
    .example = "plasmids.fa --complement",
    .options = options,
    .option_count = CLI_COUNT_OF(options),
    .min_operands = 1,
    .max_operands = 1,
    .prints = true,
    .index_free = true,
    .run = run,
};
