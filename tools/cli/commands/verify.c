#include "cli/crosscheck/crosscheck.h"
#include "cli/message.h"
#include "cli/progress.h"
#include "suffice/build.h"

enum { DIVSUFSORT, TMP };

static const cli_option options[] = {
    [DIVSUFSORT] = {"divsufsort", 0, NULL, "also compare every entry with libdivsufsort's"},
    [TMP] = {"tmp", 0, "DIR", "the folder for scratch files"},
};

static cli_status check_against_text(const cli_call *call, cli_progress *progress) {
    sfx_verify_options verify = {.size = sizeof verify,
                                 .memory = call->memory,
                                 .threads = call->threads,
                                 .scratch = call->values[TMP],
                                 .log = cli_progress_log,
                                 .progress = cli_progress_update,
                                 .context = progress};
    sfx_error error;
    sfx_status status = sfx_verify(call->operands[0], &verify, &error);
    cli_progress_clear(progress);
    return cli_outcome(status, &error);
}

static cli_status run(const cli_call *call) {
    cli_progress progress = cli_progress_start(call->quiet);
    cli_status status = check_against_text(call, &progress);
    if (status == CLI_DONE && call->values[DIVSUFSORT] != NULL) {
        status = cli_crosscheck(call->operands[0], call->memory, &progress);
    }
    return status;
}

const cli_command cli_verify = {
    .name = "verify",
    .summary = "check that an index is whole and right",
    .usage = "[OPTIONS] INDEX",
    .description =
        "Checks every checksum, and then the arrays against the text. The exit status is\n"
        "3 if the index is damaged or wrong. --divsufsort needs about 9 bytes of memory\n"
        "a suffix, and 17 beyond 2^31 suffixes.",
    .example = "genome.sfx --divsufsort",
    .options = options,
    .option_count = CLI_COUNT_OF(options),
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
