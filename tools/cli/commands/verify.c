/* `suffice verify`: checks an index, or another tool's suffix and LCP arrays, against the text. */
#include "cli/commands/verify/crosscheck.h"
#include "cli/console/interrupt.h"
#include "cli/console/message.h"
#include "cli/console/progress.h"
#include "cli/options/options.h"
#include "suffice/build.h"

#include <string.h>

/* Those from TEXT on are for another tool's arrays. */
enum { DIVSUFSORT, TMP, TEXT, SA, LCP, WIDTH, TERMINATED };

static const cli_option options[] = {
    [DIVSUFSORT] = {"divsufsort", 0, NULL, "also compare every entry with libdivsufsort's"},
    [TMP] = {"tmp", 0, "DIR", "for scratch files [TMPDIR, or beside the index]"},
    [TEXT] = {"text", 0, "FILE", "in place of INDEX: a text of plain bytes"},
    [SA] = {"sa", 0, "FILE", "its suffix array, with an entry for each byte"},
    [LCP] = {"lcp", 0, "FILE", "its LCP array [not checked]"},
    [WIDTH] = {"width", 0, "W", "bytes for an entry: 4, 5, 8, or text [by file size]"},
    [TERMINATED] = {"terminated", 0, NULL, "each 0 byte of the text is a terminator"},
};

static const char *const width_names[] = {"4", "5", "8", "text"};
static const uint32_t widths[] = {4, 5, 8, SFX_WIDTH_TEXT};

static cli_status check_index_usage(const cli_call *call) {
    for (size_t option = TEXT; option < CLI_COUNT_OF(options); option++) {
        if (call->values[option] != NULL) {
            return cli_wrong_usage(call->command, "--%s does not go with an INDEX",
                                   options[option].name);
        }
    }
#ifdef CLI_NO_DIVSUFSORT
    if (call->values[DIVSUFSORT] != NULL) {
        return cli_fail(CLI_WRONG_USAGE, "this suffice was compiled without libdivsufsort");
    }
#endif
    return CLI_DONE;
}

/* Counts in `*stdin_uses` a file that is standard input. */
static const char *input_path(const char *value, int *stdin_uses) {
    if (value == NULL || strcmp(value, "-") != 0) {
        return value;
    }
    ++*stdin_uses;
    return "/dev/stdin";
}

static cli_status read_array_options(const cli_call *call, sfx_array_files *files) {
    const char *const *values = call->values;
    if (values[TEXT] == NULL || values[SA] == NULL) {
        return cli_wrong_usage(call->command, "name an INDEX, or both --text and --sa");
    }
    if (values[DIVSUFSORT] != NULL) {
        return cli_wrong_usage(call->command, "--divsufsort needs an INDEX");
    }
    size_t width = 0;
    if (!cli_option_choice(call, WIDTH, width_names, CLI_COUNT_OF(width_names), &width)) {
        return CLI_WRONG_USAGE;
    }
    int stdin_uses = 0;
    files->text = input_path(values[TEXT], &stdin_uses);
    files->sa = input_path(values[SA], &stdin_uses);
    files->lcp = input_path(values[LCP], &stdin_uses);
    files->width = values[WIDTH] == NULL ? 0 : widths[width];
    files->terminated = values[TERMINATED] != NULL;
    return stdin_uses <= 1 ? CLI_DONE
                           : cli_wrong_usage(call->command, "only one file can be standard input");
}

static cli_status check_against_text(const cli_call *call, const sfx_array_files *files,
                                     cli_progress *progress) {
    sfx_verify_options verify = {.size = sizeof verify,
                                 .memory = call->memory,
                                 .threads = call->threads,
                                 .scratch = call->values[TMP],
                                 .log = cli_progress_log,
                                 .progress = cli_progress_update,
                                 .context = progress};
    cli_catch_interrupts();
    sfx_error error;
    sfx_status checked = call->operand_count == 0 ? sfx_verify_arrays(files, &verify, &error)
                                                  : sfx_verify(call->operands[0], &verify, &error);
    cli_release_interrupts();
    cli_progress_clear(progress);
    cli_status status = cli_outcome(checked, &error);
    cli_die_if_interrupted();
    return status;
}

static cli_status run(const cli_call *call) {
    sfx_array_files files = {.size = sizeof files};
    cli_status status =
        call->operand_count == 0 ? read_array_options(call, &files) : check_index_usage(call);
    if (status != CLI_DONE) {
        return status;
    }
    cli_progress progress = cli_progress_start(call->quiet);
    status = check_against_text(call, &files, &progress);
#ifndef CLI_NO_DIVSUFSORT
    if (status == CLI_DONE && call->values[DIVSUFSORT] != NULL) {
        status = cli_crosscheck(call->operands[0], call->memory, &progress);
    }
#endif
    return status;
}

const cli_command cli_verify = {
    .name = "verify",
    .summary = "check an index, or another tool's arrays",
    .usage = "[OPTIONS] INDEX | --text FILE --sa FILE",
    .description =
        "Checks every checksum of an index, and then the arrays against the text, within\n"
        "any --memory from 32M up. --text and --sa check another tool's arrays instead.\n"
        "The exit status is 3 if anything is damaged or wrong. --divsufsort needs about\n"
        "9 bytes of memory a suffix, and 17 beyond 2^31 suffixes.",
    .example = "genome.sfx --divsufsort",
    .options = options,
    .option_count = CLI_COUNT_OF(options),
    .max_operands = 1,
    .run = run,
};
