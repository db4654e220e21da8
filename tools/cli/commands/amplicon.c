/* `suffice amplicon`: prints every PCR product of each pair of primers in an index, as BED. */
#include "suffice/amplicon.h"
#include "cli/options/options.h"
#include "cli/patterns/hits.h"
#include "cli/patterns/patterns.h"
#include "cli/queries/letters.h"

#include <string.h>

enum {
    MISMATCHES = CLI_COLUMNS + 1,
    EXACT_END,
    MIN_SIZE,
    MAX_SIZE,
    CIRCULAR,
    SEQUENCE,
    TMP,
    DEGENERATE
};

static const cli_option options[] = {
    [CLI_FILE] = {"file", 'f', "FILE", "read pairs: a table, FASTA, or a primer a line"},
    [CLI_PATTERN_FORMAT] = {"pattern-format", 0, "F", "lines, fasta or table [by the content]"},
    [CLI_COLUMNS] = {"columns", 0, "LIST", "NAME,FORWARD,REVERSE, or NAME,PRIMER [guessed]"},
    [MISMATCHES] = {"mismatches", 0, "K", "allow up to K substituted bases in each primer [0]"},
    [EXACT_END] = {"exact-end", 0, "N", "but none in the N bases at its 3' end [3]"},
    [MIN_SIZE] = {"min-size", 0, "N", "the shortest product, with its primers [0]"},
    [MAX_SIZE] = {"max-size", 0, "N", "the longest product [4000]"},
    [CIRCULAR] = {"circular", 0, NULL, "take each record as a circle"},
    [SEQUENCE] = {"sequence", 0, NULL, "add a last column with the letters, from FORWARD on"},
    [TMP] = {"tmp", 0, "DIR", "for sites that outgrow --memory [TMPDIR, or /tmp]"},
    [DEGENERATE] = {"degenerate", 0, NULL, "changes nothing: IUPAC codes always match"},
};

typedef struct {
    const cli_query *query;
    const char *const *names;
    cli_output *output;
    uint64_t record_number; /* these two are of the last product */
    sfx_record record;
} printer;

static int print_product(void *context, const sfx_product *product) {
    printer *self = context;
    if (product->record != self->record_number) {
        self->record_number = product->record;
        self->record = cli_record_of(self->query->index, product->record);
    }
    bool letters = self->query->call->values[SEQUENCE] != NULL;
    sfx_hit row = {.start = product->start,
                   .end = product->end,
                   .strand = product->strand,
                   .mismatches = product->mismatches};
    cli_put_hit(self->output, &row, self->record.name, self->names[product->pair],
                letters ? '\t' : '\n');
    if (letters) {
        sfx_region region = {sizeof region, product->record, product->start, product->end};
        cli_put_sequence(self->output, self->query, &region, product->strand == SFX_STRAND_REVERSE);
    }
    return !cli_output_ok(self->output);
}

static sfx_status amplify_batch(const cli_search *search, const cli_batch *batch,
                                cli_output *output, sfx_error *error) {
    sfx_string primers[2 * CLI_BATCH_PATTERNS];
    for (size_t i = 0; i < batch->count; i++) {
        sfx_string pair = batch->patterns[i];
        size_t space = strcspn(pair.letters, " ");
        primers[2 * i] = (sfx_string){pair.letters, space};
        primers[2 * i + 1] = (sfx_string){pair.letters + space + 1, pair.length - space - 1};
    }
    sfx_amplicon_options settings = *(const sfx_amplicon_options *)search->settings;
    settings.memory = search->options.memory;
    printer self = {search->query, batch->names, output, .record_number = UINT64_MAX};
    return sfx_amplify(search->query->index, primers, batch->count, &settings, print_product, &self,
                       error);
}

static bool read_settings(const cli_call *call, sfx_amplicon_options *settings) {
    uint32_t mismatches = 0;
    uint32_t exact_end = 0;
    uint32_t min_size = 0;
    uint32_t max_size = 0;
    if (!cli_option_range(call, MISMATCHES, 0, UINT32_MAX, &mismatches) ||
        !cli_option_range(call, EXACT_END, 0, UINT32_MAX, &exact_end) ||
        !cli_option_range(call, MIN_SIZE, 0, UINT32_MAX, &min_size) ||
        !cli_option_number(call, MAX_SIZE, UINT32_MAX, &max_size)) {
        return false;
    }
    *settings = (sfx_amplicon_options){.size = sizeof *settings,
                                       .mismatches = mismatches,
                                       .exact_end = exact_end,
                                       .min_size = min_size,
                                       .max_size = max_size,
                                       .scratch = call->values[TMP]};
    settings->flags |= call->values[CIRCULAR] != NULL ? SFX_AMPLICON_CIRCULAR : 0;
    settings->flags |=
        call->values[EXACT_END] != NULL && exact_end == 0 ? SFX_AMPLICON_NO_EXACT_END : 0;
    return true;
}

static bool read_format(const cli_call *call, sfx_patterns_options *reading) {
    static const char *const formats[] = {"auto", "lines", "fasta", "table"};
    size_t format = SFX_PATTERNS_AUTO;
    bool known =
        cli_option_choice(call, CLI_PATTERN_FORMAT, formats, CLI_COUNT_OF(formats), &format);
    reading->format = (sfx_pattern_format)format;
    return known;
}

static cli_status check_primers(const cli_call *call) {
    if (call->operand_count == 2 || (call->operand_count == 1 && call->values[CLI_FILE] == NULL)) {
        return cli_wrong_usage(call->command,
                               "too few arguments: give FORWARD and REVERSE, or -f FILE");
    }
    if (call->values[CLI_FILE] == NULL &&
        (call->values[CLI_PATTERN_FORMAT] != NULL || call->values[CLI_COLUMNS] != NULL)) {
        return cli_wrong_usage(call->command,
                               "--pattern-format and --columns are for a file, given by -f");
    }
    return CLI_DONE;
}

/* A call without primers checks the options and the index before any row is printed. */
static cli_status amplify_all(cli_search *search, const sfx_patterns_options *reading) {
    cli_query *query = search->query;
    const cli_call *call = query->call;
    sfx_error error;
    sfx_patterns *source = NULL;
    sfx_status opened = sfx_amplify(query->index, NULL, 0, search->settings, NULL, NULL, &error);
    if (opened == SFX_OK) {
        opened = sfx_patterns_open(call->operands + 1, call->operand_count - 1,
                                   call->values[CLI_FILE], reading, &source, &error);
    }
    cli_status status = cli_outcome(opened, &error);
    if (status == CLI_DONE) {
        cli_query_header(query, call->values[SEQUENCE] == NULL
                                    ? CLI_HIT_COLUMNS
                                    : CLI_HIT_COLUMNS CLI_SEQUENCE_COLUMN);
        status = cli_answer_in_bulk(search, amplify_batch, source);
    }
    sfx_patterns_close(source);
    return status;
}

static cli_status run(const cli_call *call) {
    uint64_t memory = call->memory != 0 ? call->memory : sfx_allowed_memory();
    cli_query query;
    sfx_amplicon_options settings;
    sfx_patterns_options reading = {.size = sizeof reading,
                                    .flags = SFX_PATTERNS_PAIRS | SFX_PATTERNS_DEGENERATE,
                                    .columns = call->values[CLI_COLUMNS],
                                    .log = cli_warn,
                                    .threads = cli_threads(call),
                                    .memory = memory / 4};
    cli_status status = read_settings(call, &settings) && read_format(call, &reading)
                            ? check_primers(call)
                            : CLI_WRONG_USAGE;
    if (status == CLI_DONE) {
        status = cli_query_open(&query, call);
    }
    if (status != CLI_DONE) {
        return status;
    }
    /* Any pair is as much work as a search with mismatches, and so gets its small batches. */
    cli_search search = {.query = &query,
                         .options = {.memory = memory - reading.memory, .mismatches = 1},
                         .has_file = call->values[CLI_FILE] != NULL,
                         .settings = &settings};
    return cli_query_close(&query, amplify_all(&search, &reading));
}

const cli_command cli_amplicon = {
    .name = "amplicon",
    .summary = "list the PCR products of pairs of primers, as BED",
    .usage = "[OPTIONS] INDEX [FORWARD REVERSE]",
    .description =
        "Prints a BED6 row for every product, primers included: record, start, end, the\n"
        "pair's name, the mismatches of both primers, and the strand that FORWARD lies\n"
        "on. Primers are written from 5' to 3', and may hold IUPAC codes and inosine.",
    .example = "genome.sfx -f primers.csv --mismatches 2 -o products.bed",
    .options = options,
    .option_count = CLI_COUNT_OF(options),
    .min_operands = 1,
    .max_operands = 3,
    .prints = true,
    .run = run,
};
