/* Opens the sequence file and the output of `scan`, `automaton`, `palindrome` and `rotate`. */
#include "cli/queries/index_free.h"

#include <string.h>

/* From the first of CLI_STREAM_OPTIONS. */
enum { ALPHABET, RAW, TMP, DROP_GAPS, SKIP_MASKED };

static cli_status read_options(const cli_call *call, size_t first, sfx_stream_options *options) {
    const char *const *values = call->values + first;
    if (values[RAW] != NULL && (values[ALPHABET] != NULL || values[SKIP_MASKED] != NULL)) {
        return cli_wrong_usage(call->command,
                               "--raw goes with neither --alphabet nor --skip-masked");
    }
    if (values[RAW] != NULL && values[DROP_GAPS] != NULL) {
        return cli_wrong_usage(call->command, "--raw keeps every byte, and drops no gaps");
    }
    const char *names[SFX_ALPHABET_RAW];
    for (size_t i = 0; i < CLI_COUNT_OF(names); i++) {
        names[i] = sfx_alphabet_name((sfx_alphabet)i);
    }
    size_t alphabet = values[RAW] != NULL ? SFX_ALPHABET_RAW : SFX_ALPHABET_AUTO;
    if (!cli_option_choice(call, first + ALPHABET, names, CLI_COUNT_OF(names), &alphabet)) {
        return CLI_WRONG_USAGE;
    }
    options->alphabet = (sfx_alphabet)alphabet;
    options->scratch = values[TMP];
    options->flags = values[SKIP_MASKED] != NULL ? SFX_STREAM_SKIP_MASKED : 0;
    options->flags |= values[DROP_GAPS] != NULL ? SFX_STREAM_DROP_GAPS : 0;
    return CLI_DONE;
}

cli_status cli_streaming_open(cli_streaming *streaming, const cli_call *call, size_t first_option,
                              const char *other) {
    const char *path = call->operands[0];
    if (other != NULL && strcmp(other, "-") == 0 && strcmp(path, "-") == 0) {
        return cli_wrong_usage(call->command, "only one of the two files can be standard input");
    }
    *streaming = (cli_streaming){.query.call = call, .progress = cli_progress_start(call->quiet)};
    sfx_stream_options options = {.size = sizeof options,
                                  .memory = call->memory,
                                  .threads = call->threads,
                                  .log = cli_progress_log,
                                  .progress = cli_progress_update,
                                  .context = &streaming->progress};
    cli_status status = read_options(call, first_option, &options);
    if (status == CLI_DONE) {
        sfx_error error;
        sfx_status opened = sfx_stream_open(path, &options, &streaming->stream, &error);
        status = cli_streaming_outcome(streaming, opened, &error);
    }
    if (status == CLI_FAILED && cli_has_manifest(path, "")) {
        cli_say("hint: %s reads a sequence file; `suffice locate` searches an index, and "
                "`suffice extract` gives its records back",
                call->command->name);
    }
    if (status != CLI_DONE) {
        return status;
    }
    streaming->query.info.alphabet = sfx_stream_alphabet(streaming->stream);
    if (!cli_output_open(&streaming->query.output, call->output)) {
        sfx_stream_close(streaming->stream);
        return CLI_FAILED;
    }
    return CLI_DONE;
}

cli_output *cli_streaming_row(cli_streaming *streaming) {
    if (streaming->rows++ == 0) {
        cli_progress_clear(&streaming->progress);
        streaming->progress.quiet = true;
    }
    return &streaming->query.output;
}

cli_status cli_streaming_outcome(cli_streaming *streaming, sfx_status status,
                                 const sfx_error *error) {
    cli_progress_clear(&streaming->progress);
    return status == SFX_CANCELLED ? CLI_DONE : cli_outcome(status, error);
}

cli_status cli_streaming_close(cli_streaming *streaming, cli_status status) {
    sfx_stream_close(streaming->stream);
    return cli_output_close(&streaming->query.output, status);
}

int cli_print_span(void *context, const sfx_span *span) {
    cli_output *output = cli_streaming_row(context);
    cli_put_name(output, span->name, '\t');
    cli_put_number(output, span->start, '\t');
    cli_put_number(output, span->end, '\n');
    return !cli_output_ok(output);
}
