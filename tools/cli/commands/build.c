#include "cli/commands/build.h"

#include "cli/commands/build/report.h"
#include "cli/console/interrupt.h"
#include "cli/console/message.h"
#include "cli/console/progress.h"
#include "cli/options/options.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    OUTPUT,
    ALPHABET,
    RAW,
    SKIP_MASKED,
    ALGORITHM,
    SHARDS,
    TMP,
    DOCUMENTS,
    NO_VERIFY,
    FORCE,
    DRY_RUN,
    REPORT,
    STAGE,
    TASK,
    FILES_FROM,
    DROP_GAPS,
    FORMAT,
    LARGE_INDEX,
    BOTH_STRANDS
};

static const cli_option options[] = {
    [OUTPUT] = {"output", 'o', "INDEX", "the folder to make, or the prefix of an aligner's files"},
    [ALPHABET] = {"alphabet", 0, "A", "auto, dna, protein or letters [auto]"},
    [RAW] = {"raw", 0, NULL, "index each file's bytes as they are, as one record"},
    [SKIP_MASKED] = {"skip-masked", 0, NULL, "leave lower-case letters out, as N is"},
    [ALGORITHM] = {"algorithm", 0, "A", "auto, or doubling or dc3 on the whole text [auto]"},
    [SHARDS] = {"shards", 0, "N", "cut the arrays into N files [by the text's size]"},
    [TMP] = {"tmp", 0, "DIR", "for scratch files [TMPDIR, or beside the index]"},
    [DOCUMENTS] = {"documents", 0, NULL, "also store what makes `docs` fast"},
    [NO_VERIFY] = {"no-verify", 0, NULL, "do not check the arrays against the text"},
    [FORCE] = {"force", 0, NULL, "replace a finished index"},
    [DRY_RUN] = {"dry-run", 0, NULL, "only forecast memory, scratch and index size"},
    [REPORT] = {"report", 0, "FILE", "write the times and sizes of the run as JSON"},
    [STAGE] = {"stage", 0, "S", "only prepare, shards or finish, as a job of its own"},
    [TASK] = {"task", 0, "I/N", "with --stage shards: part I of N, from 0 [0/1]"},
    [FILES_FROM] = {"files-from", 0, "FILE", "more inputs, a path on each line", CLI_SINCE_0_2},
    [DROP_GAPS] = CLI_DROP_GAPS_OPTION,
    [FORMAT] = {"format", 0, "F,...", "suffice, bwa, bwa-mem2 or bowtie2 [suffice]", CLI_SINCE_0_2},
    [LARGE_INDEX] = {"large-index", 0, NULL, "for bowtie2: .bt2l files [by the text's size]",
                     CLI_SINCE_0_2},
    [BOTH_STRANDS] = {"both-strands", 0, NULL, "also index the reverse complement of DNA",
                      CLI_SINCE_0_2},
};

static const char *const alphabets[] = {[SFX_ALPHABET_AUTO] = "auto",
                                        [SFX_ALPHABET_DNA] = "dna",
                                        [SFX_ALPHABET_PROTEIN] = "protein",
                                        [SFX_ALPHABET_LETTERS] = "letters"};

static const char *const algorithms[] = {[SFX_ALGORITHM_AUTO] = "auto",
                                         [SFX_ALGORITHM_DOUBLING] = "doubling",
                                         [SFX_ALGORITHM_DC3] = "dc3"};

static const char *const stages[] = {[SFX_STAGE_ALL] = "all",
                                     [SFX_STAGE_PREPARE] = "prepare",
                                     [SFX_STAGE_SHARDS] = "shards",
                                     [SFX_STAGE_FINISH] = "finish"};

/* By the bits of the SFX_FORMAT_ values. */
static const char *const formats[] = {"suffice", "bwa", "bwa-mem2", "bowtie2"};

/* Returns what follows the number, or NULL if there is none. */
static const char *read_number(const char *text, uint32_t *number) {
    char *end = NULL;
    uint64_t value = isdigit((uint8_t)*text) ? strtoull(text, &end, 10) : UINT64_MAX;
    *number = (uint32_t)value;
    return value <= UINT32_MAX ? end : NULL;
}

static cli_status read_stage(const cli_call *call, sfx_build_options *build) {
    size_t stage = SFX_STAGE_ALL;
    if (!cli_option_choice(call, STAGE, stages, CLI_COUNT_OF(stages), &stage)) {
        return CLI_WRONG_USAGE;
    }
    build->stage = (sfx_stage)stage;
    const char *task = call->values[TASK];
    if (task == NULL) {
        return CLI_DONE;
    }
    const char *rest = read_number(task, &build->task);
    rest = rest != NULL && *rest == '/' ? read_number(rest + 1, &build->tasks) : NULL;
    return rest != NULL && *rest == '\0' && build->task < build->tasks
               ? CLI_DONE
               : cli_wrong_usage(call->command, "--task takes I/N with I from 0 to N-1, not '%s'",
                                 task);
}

static bool read_formats(const cli_call *call, sfx_build_options *build) {
    const char *list = call->values[FORMAT] != NULL ? call->values[FORMAT] : formats[0];
    for (bool more = true; more;) {
        char word[64];
        size_t length = strcspn(list, ",");
        size_t format = 0;
        snprintf(word, sizeof word, "%.*s", (int)length, list);
        if (!cli_choose(call, "--format", word, formats, CLI_COUNT_OF(formats), &format)) {
            return false;
        }
        build->formats |= UINT64_C(1) << format;
        more = list[length] == ',';
        list += length + more;
    }
    return true;
}

/* Aligners look for their files beside the genome. NULL, after a message, if there is no name. */
static const char *name_of_index(const cli_call *call, const sfx_build_options *build) {
    const char *name = call->values[OUTPUT];
    bool is_folder = (build->formats & SFX_FORMAT_SUFFICE) != 0;
    if (name == NULL && !is_folder && call->operand_count > 0) {
        const char *first = call->operands[0];
        bool is_pipe = strstr(first, "/dev/fd/") == first || strstr(first, "/proc/") == first ||
                       strcmp(first, "/dev/stdin") == 0;
        name = is_pipe ? NULL : first;
    }
    if (name == NULL || strcmp(name, "-") == 0) {
        cli_say_usage(call->command, is_folder ? "name the folder to make with -o INDEX"
                                               : "name the prefix of the files with -o PREFIX");
        return NULL;
    }
    return name;
}

static cli_status read_options(const cli_call *call, sfx_build_options *build) {
    const char *const *values = call->values;
    if (!read_formats(call, build)) {
        return CLI_WRONG_USAGE;
    }
    if (values[RAW] != NULL && (values[ALPHABET] != NULL || values[SKIP_MASKED] != NULL)) {
        return cli_wrong_usage(call->command,
                               "--raw goes with neither --alphabet nor --skip-masked");
    }
    if (values[RAW] != NULL && values[DROP_GAPS] != NULL) {
        return cli_wrong_usage(call->command, "--raw keeps every byte, and drops no gaps");
    }
    if (values[DRY_RUN] != NULL && values[REPORT] != NULL && strcmp(values[REPORT], "-") == 0) {
        return cli_wrong_usage(call->command,
                               "--dry-run prints its plan, so --report needs a file");
    }
    size_t algorithm = SFX_ALGORITHM_AUTO;
    size_t alphabet = values[RAW] != NULL ? SFX_ALPHABET_RAW : SFX_ALPHABET_AUTO;
    if (!cli_option_choice(call, ALPHABET, alphabets, CLI_COUNT_OF(alphabets), &alphabet) ||
        !cli_option_choice(call, ALGORITHM, algorithms, CLI_COUNT_OF(algorithms), &algorithm) ||
        !cli_option_number(call, SHARDS, UINT32_MAX, &build->shards)) {
        return CLI_WRONG_USAGE;
    }
    build->alphabet = (sfx_alphabet)alphabet;
    build->algorithm = (sfx_algorithm)algorithm;
    build->scratch = values[TMP];
    build->flags |= values[SKIP_MASKED] != NULL ? SFX_BUILD_SKIP_MASKED : 0;
    build->flags |= values[DROP_GAPS] != NULL ? SFX_BUILD_DROP_GAPS : 0;
    build->flags |= values[DOCUMENTS] != NULL ? SFX_BUILD_DOCUMENTS : 0;
    build->flags |= values[NO_VERIFY] != NULL ? SFX_BUILD_NO_VERIFY : 0;
    build->flags |= values[LARGE_INDEX] != NULL ? SFX_BUILD_LARGE_INDEX : 0;
    build->flags |= values[BOTH_STRANDS] != NULL ? SFX_BUILD_BOTH_STRANDS : 0;
    build->flags |= values[FORCE] != NULL ? SFX_BUILD_FORCE : 0;
    build->flags |= values[DRY_RUN] != NULL ? SFX_BUILD_DRY_RUN : 0;
    return read_stage(call, build);
}

static cli_status show_results(const cli_call *call, const sfx_build_report *report,
                               cli_progress *progress) {
    const char *path = call->values[REPORT];
    cli_status status = path == NULL ? CLI_DONE : cli_write_report(report, path);
    if (status == CLI_DONE && call->values[DRY_RUN] != NULL) {
        status = cli_print_plan(report, progress);
    }
    return status;
}

cli_status cli_build_check(cli_call *call, cli_inputs *inputs) {
    const char *list = call->values[FILES_FROM];
    if (call->operand_count == 0 && list == NULL) {
        return cli_wrong_usage(call->command, "too few arguments for: suffice build %s",
                               call->command->usage);
    }
    sfx_build_options build = {0};
    cli_status status = read_options(call, &build);
    if (status == CLI_DONE && list != NULL) {
        status = cli_add_listed_inputs(inputs, call, list);
    }
    if (status == CLI_DONE && (call->values[OUTPUT] = name_of_index(call, &build)) == NULL) {
        return CLI_WRONG_USAGE;
    }
    return status != CLI_DONE || cli_output_possible(call->values[REPORT]) ? status : CLI_FAILED;
}

cli_status cli_build_with(const cli_call *call, const sfx_team *team) {
    bool leads = team == NULL || team->member == 0;
    cli_progress progress = cli_progress_start(call->quiet || !leads);
    sfx_build_report report = {.size = sizeof report};
    sfx_build_options build = {.size = sizeof build,
                               .memory = call->memory,
                               .threads = call->threads,
                               .log = cli_progress_log,
                               .progress = cli_progress_update,
                               .context = &progress,
                               .report = &report,
                               .team = call->values[DRY_RUN] == NULL ? team : NULL};
    cli_status status = read_options(call, &build);
    if (status != CLI_DONE || (!leads && build.team == NULL)) {
        return status;
    }
    cli_catch_interrupts();
    sfx_error error;
    sfx_status built =
        sfx_build(call->values[OUTPUT], call->operands, call->operand_count, &build, &error);
    cli_progress_clear(&progress);
    status = !leads && built == SFX_CANCELLED ? CLI_FAILED : cli_outcome(built, &error);
    cli_die_if_interrupted();
    return status == CLI_DONE && leads ? show_results(call, &report, &progress) : status;
}

static cli_status run(const cli_call *typed) {
    cli_call call = *typed;
    cli_inputs inputs = {0};
    cli_status status = cli_build_check(&call, &inputs);
    status = status == CLI_DONE ? cli_build_with(&call, NULL) : status;
    cli_inputs_free(&inputs);
    return status;
}

const cli_command cli_build = {
    .name = "build",
    .summary = "index sequence files, for suffice or for an aligner",
    .usage = "-o INDEX [OPTIONS] FILE...",
    .description = "Indexes FASTA, FASTQ, GenBank, EMBL, GFF3 or 2bit files into the folder\n"
                   "INDEX. They may be compressed by gzip, BGZF, zstd, xz or bzip2.\n"
                   "A FILE of - is standard input. The whole process stays within --memory,\n"
                   "and from 32M up any input builds: what does not fit is sorted on disk.\n"
                   "After a kill, the same command resumes.\n\n"
                   "With --format, it writes the index of bwa, bwa-mem2 or Bowtie 2, byte for\n"
                   "byte. Those files are named after the first FILE, unless -o gives a prefix.",
    .example = "-o genome.sfx -t 8 -m 4G genome.fa.gz",
    .options = options,
    .option_count = CLI_COUNT_OF(options),
    .max_operands = CLI_ANY_NUMBER,
    .run = run,
};
