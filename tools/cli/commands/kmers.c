/* `suffice kmers`: prints or plots an index's k-mer spectrum, or lists every k-mer. */
#include "cli/commands/kmers/spectrum.h"
#include "cli/options/options.h"
#include "cli/output/escape.h"

enum { LENGTH, DUMP, PLOT, CANONICAL };

static const cli_option options[] = {
    [LENGTH] = {"length", 'k', "K", "the letters in a k-mer; required"},
    [DUMP] = {"dump", 0, NULL, "print each k-mer and its count instead"},
    [PLOT] = {"plot", 0, "FILE", "also draw the spectrum, as SVG"},
    [CANONICAL] = {"canonical", 'C', NULL, "count a k-mer and its reverse complement as one",
                   .since = CLI_SINCE_0_2},
};

typedef struct {
    cli_query *query;
    size_t k;
    bool has_header;
} printer;

/* The header waits for the first row, so that a dump which is refused prints nothing. */
static void begin_dump(printer *self) {
    if (!self->has_header) {
        self->has_header = true;
        cli_query_header(self->query, "kmer\tcount");
    }
}

/* Escapes what would break the row, and the backslash so that no two k-mers look alike. */
static void put_raw(cli_output *output, const char *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) {
        if (cli_has_short_escape(bytes[i])) {
            cli_put_text(output, cli_escape(bytes[i]).text);
        } else {
            cli_put_bytes(output, &bytes[i], 1);
        }
    }
}

static int print_kmer(void *context, const sfx_kmer *kmer) {
    printer *self = context;
    begin_dump(self);
    cli_output *output = &self->query->output;
    if (self->query->info.alphabet == SFX_ALPHABET_RAW) {
        put_raw(output, kmer->letters, self->k);
    } else {
        cli_put_bytes(output, kmer->letters, self->k);
    }
    cli_put_bytes(output, "\t", 1);
    cli_put_number(output, kmer->count, '\n');
    return !cli_output_ok(output);
}

static cli_status print_kmers(cli_query *query, uint64_t k, bool canonical) {
    sfx_survey_options survey = cli_survey_options(query, canonical);
    printer self = {.query = query, .k = k};
    sfx_error error;
    sfx_status status = sfx_list_kmers(query->index, k, &survey, print_kmer, &self, &error);
    if (status == SFX_OK) {
        begin_dump(&self);
    }
    return cli_survey_outcome(status, &error);
}

static void print_spectrum(cli_query *query, const cli_spectrum *spectrum) {
    cli_query_header(query, "count\tkmers");
    for (size_t i = 0; i < spectrum->size; i++) {
        cli_put_number(&query->output, spectrum->bins[i].count, '\t');
        cli_put_number(&query->output, spectrum->bins[i].kmers, '\n');
    }
}

static cli_status answer(cli_query *query, uint64_t k) {
    bool dump = query->call->values[DUMP] != NULL;
    const char *plot = query->call->values[PLOT];
    cli_spectrum spectrum = {.k = k, .canonical = query->call->values[CANONICAL] != NULL};
    cli_status status = !dump || plot != NULL ? cli_spectrum_count(&spectrum, query) : CLI_DONE;
    /* A dump is long, and one that fails or is interrupted must leave an earlier plot alone. */
    if (status == CLI_DONE && dump) {
        status = print_kmers(query, k, spectrum.canonical);
        cli_output_flush(&query->output);
    }
    if (status == CLI_DONE && plot != NULL && !cli_output_failed(&query->output)) {
        status = cli_spectrum_draw(&spectrum, query->call->operands[0], plot);
    }
    if (status == CLI_DONE && !dump) {
        print_spectrum(query, &spectrum);
    }
    cli_spectrum_free(&spectrum);
    return status;
}

static cli_status run(const cli_call *call) {
    uint32_t k = 0;
    if (!cli_option_number(call, LENGTH, UINT32_MAX, &k)) {
        return CLI_WRONG_USAGE;
    }
    if (k == 0) {
        return cli_wrong_usage(call->command, "give the k-mers' length with -k");
    }
    cli_query query;
    cli_status status = cli_check_plot_path(call, call->values[PLOT]);
    status = status == CLI_DONE ? cli_query_open(&query, call) : status;
    return status == CLI_DONE ? cli_query_close(&query, answer(&query, k)) : status;
}

const cli_command cli_kmers = {
    .name = "kmers",
    .summary = "count the k-mers, for any k",
    .usage = "[OPTIONS] INDEX -k K",
    .description = "Prints the spectrum: each count that a k-mer has, and how many distinct\n"
                   "k-mers have it. Only the forward strand is counted, unless -C asks for\n"
                   "canonical k-mers. That needs an index that was built with --both-strands.",
    .example = "genome.sfx -k 21 --plot spectrum.svg",
    .options = options,
    .option_count = CLI_COUNT_OF(options),
    .min_operands = 1,
    .max_operands = 1,
    .prints = true,
    .run = run,
};
