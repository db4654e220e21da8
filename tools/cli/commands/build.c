#include "suffice/build.h"

#include "cli/interrupt.h"
#include "cli/message.h"
#include "cli/options.h"
#include "cli/progress.h"

#include <string.h>

enum { OUTPUT, ALPHABET, RAW, SKIP_MASKED, SHARDS, TMP, NO_VERIFY, FORCE };

static const cli_option options[] = {
    [OUTPUT] = {"output", 'o', "INDEX", "the folder to make (required)"},
    [ALPHABET] = {"alphabet", 0, "A", "auto, dna, protein or letters [auto]"},
    [RAW] = {"raw", 0, NULL, "index each file's bytes as they are, as one record"},
    [SKIP_MASKED] = {"skip-masked", 0, NULL, "leave lower-case letters out, as N is"},
    [SHARDS] = {"shards", 0, "N", "cut the arrays into N files [by the text's size]"},
    [TMP] = {"tmp", 0, "DIR", "the folder for scratch files [beside the index]"},
    [NO_VERIFY] = {"no-verify", 0, NULL, "do not check the arrays against the text"},
    [FORCE] = {"force", 0, NULL, "replace a finished index"},
};

static const char *const alphabets[] = {[SFX_ALPHABET_AUTO] = "auto",
                                        [SFX_ALPHABET_DNA] = "dna",
                                        [SFX_ALPHABET_PROTEIN] = "protein",
                                        [SFX_ALPHABET_LETTERS] = "letters"};

static cli_status read_options(const cli_call *call, sfx_build_options *build) {
    const char *const *values = call->values;
    if (values[OUTPUT] == NULL || strcmp(values[OUTPUT], "-") == 0) {
        return cli_wrong_usage(call->command, "name the folder to make with -o INDEX");
    }
    if (values[RAW] != NULL && (values[ALPHABET] != NULL || values[SKIP_MASKED] != NULL)) {
        return cli_wrong_usage(call->command,
                               "--raw goes with neither --alphabet nor --skip-masked");
    }
    size_t alphabet = values[RAW] != NULL ? SFX_ALPHABET_RAW : SFX_ALPHABET_AUTO;
    if (!cli_option_choice(call, ALPHABET, alphabets, CLI_COUNT_OF(alphabets), &alphabet) ||
        !cli_option_number(call, SHARDS, UINT32_MAX, &build->shards)) {
        return CLI_WRONG_USAGE;
    }
    build->alphabet = (sfx_alphabet)alphabet;
    build->scratch = values[TMP];
    build->flags |= values[SKIP_MASKED] != NULL ? SFX_BUILD_SKIP_MASKED : 0;
    build->flags |= values[NO_VERIFY] != NULL ? SFX_BUILD_NO_VERIFY : 0;
    build->flags |= values[FORCE] != NULL ? SFX_BUILD_FORCE : 0;
    return CLI_DONE;
}

static cli_status run(const cli_call *call) {
    cli_progress progress = cli_progress_start(call->quiet);
    sfx_build_options build = {.size = sizeof build,
                               .memory = call->memory,
                               .threads = call->threads,
                               .log = cli_progress_log,
                               .progress = cli_progress_update,
                               .context = &progress};
    cli_status status = read_options(call, &build);
    if (status != CLI_DONE) {
        return status;
    }
    cli_catch_interrupts();
    sfx_error error;
    sfx_status built =
        sfx_build(call->values[OUTPUT], call->operands, call->operand_count, &build, &error);
    cli_progress_clear(&progress);
    status = cli_outcome(built, &error);
    cli_die_if_interrupted();
    return status;
}

const cli_command cli_build = {
    .name = "build",
    .summary = "index FASTA, FASTQ or raw files",
    .usage = "-o INDEX [OPTIONS] FILE...",
    .description = "Indexes FASTA or FASTQ files, plain or gzipped, into the folder INDEX.\n"
                   "A FILE of - is standard input. The whole process stays within --memory,\n"
                   "which must be 32M or more.",
    .example = "-o genome.sfx -t 8 -m 4G genome.fa.gz",
    .options = options,
    .option_count = CLI_COUNT_OF(options),
    .min_operands = 1,
    .max_operands = CLI_ANY_NUMBER,
    .run = run,
};
