/* The main loop of `suffice mem`: searches each batch, and passes matches to the rows and plot. */
#include "cli/commands/mem/compare.h"

#include "cli/commands/mem/dotplot.h"
#include "cli/commands/mem/strand_sample.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    cli_query *query;
    const cli_comparison *wanted;
    cli_mem_batch *batch;
    cli_rows rows;
    cli_dots *dots;   /* NULL without a plot */
    uint64_t records; /* both count only the batches that are done */
    uint64_t letters;
    bool may_hint;            /* that the reverse strand would match better */
    cli_strand_sample sample; /* of the current file */
} comparer;

/* A plot is finished even if the reader of the rows has gone. */
static bool is_worth_going_on(const comparer *self) {
    const cli_output *output = &self->query->output;
    return cli_output_ok(output) || (self->dots != NULL && !cli_output_failed(output));
}

static int take_match(void *context, const sfx_mem *mem) {
    comparer *self = context;
    cli_rows_add(&self->rows, mem);
    if (self->dots != NULL) {
        cli_dots_add(self->dots, mem);
    }
    return !is_worth_going_on(self);
}

/* The length of a file is not known before its end. So a long record, which comes last in its
 * batch, shows its own share, and short ones show a running count. */
static int show_progress(void *context, const char *phase, uint64_t done, uint64_t total) {
    comparer *self = context;
    const cli_mem_batch *batch = self->batch;
    if (batch->queries[batch->count - 1].length < CLI_BATCH_BYTES) {
        uint64_t strands = self->wanted->options.strand == SFX_STRAND_BOTH ? 2 : 1;
        cli_query_progress(self->query, "letters compared", self->letters + done / strands, 0);
        return 0;
    }
    char text[64];
    snprintf(text, sizeof text, "%s record %" PRIu64, phase, self->records + batch->count);
    cli_query_progress(self->query, text, done, total);
    return 0;
}

static cli_status compare_batch(comparer *self) {
    const cli_mem_batch *batch = self->batch;
    if (self->dots != NULL) {
        cli_dots_add_batch(self->dots, batch);
    }
    if (self->may_hint) {
        cli_sample_strands(&self->sample, self->query->index, batch);
    }
    sfx_mem_options options = self->wanted->options;
    options.progress = show_progress;
    options.context = self;
    sfx_error error;
    sfx_status status = sfx_find_mems(self->query->index, batch->queries, batch->count, &options,
                                      take_match, self, &error);
    if (status == SFX_OK) {
        cli_rows_end_batch(&self->rows);
    }
    self->records += batch->count;
    self->letters += cli_batch_letters(batch);
    return status == SFX_CANCELLED ? CLI_DONE : cli_outcome(status, &error);
}

static cli_status compare_file(comparer *self, const char *path) {
    bool raw = self->query->info.alphabet == SFX_ALPHABET_RAW;
    sfx_sequences_options options = {.size = sizeof options,
                                     .flags = raw ? SFX_SEQUENCES_RAW : 0,
                                     .log = cli_progress_log,
                                     .context = &self->query->progress,
                                     .threads = cli_threads(self->query->call),
                                     .alphabet =
                                         raw ? SFX_ALPHABET_AUTO : self->query->info.alphabet};
    options.flags |= self->wanted->drop_gaps && !raw ? SFX_SEQUENCES_DROP_GAPS : 0;
    sfx_sequences *file;
    sfx_error error;
    cli_status status = cli_outcome(sfx_sequences_open(path, &options, &file, &error), &error);
    while (status == CLI_DONE && is_worth_going_on(self)) {
        status = cli_batch_read(self->batch, file);
        if (status != CLI_DONE || self->batch->count == 0) {
            break;
        }
        status = compare_batch(self);
    }
    sfx_sequences_close(file);
    return status;
}

static const char *base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash == NULL || slash[1] == '\0' ? path : slash + 1;
}

static cli_status write_plot(const comparer *self) {
    static const char *const nouns[] = {[SFX_MEM_ALL] = "maximal match",
                                        [SFX_MEM_UNIQUE_IN_INDEX] = "reference-unique match",
                                        [SFX_MEM_UNIQUE] = "maximal unique match",
                                        [SFX_MEM_SUPERMAXIMAL] = "supermaximal match",
                                        [SFX_MEM_LONGEST] = "longest match"};
    const cli_query *query = self->query;
    const char *const *operands = query->call->operands;
    const sfx_mem_options *options = &self->wanted->options;
    cli_dotplot_labels labels = {
        .noun = nouns[options->kind],
        .reference = base_name(query->info.files == 1 ? cli_record_of(query->index, 0).file_name
                                                      : operands[0]),
        .queries = query->call->operand_count == 2 ? base_name(operands[1]) : "several files",
        .min_length = options->min_length,
        .strand = options->strand,
        .dna = query->info.alphabet == SFX_ALPHABET_DNA};
    cli_dots_finish(self->dots);
    return cli_write_dotplot(self->wanted->plot, self->dots, &labels);
}

/* Suggests -b at most once, after the rows of the file that it is about. */
static void hint_at_reverse(comparer *self, const char *path) {
    if (cli_sample_favours_reverse(&self->sample)) {
        cli_say("hint: only the forward strand of %s was compared, and its reverse complement "
                "matches far more; -b compares both",
                strcmp(path, "-") == 0 ? "stdin" : path);
        self->may_hint = false;
    }
    self->sample = (cli_strand_sample){0};
}

static cli_status compare_files(comparer *self) {
    const cli_call *call = self->query->call;
    self->rows = cli_rows_start(self->query, self->batch, self->wanted->style);
    cli_status status = CLI_DONE;
    for (size_t i = 1; i < call->operand_count && status == CLI_DONE; i++) {
        status = compare_file(self, call->operands[i]);
        if (status == CLI_DONE) {
            cli_output_flush(&self->query->output);
            hint_at_reverse(self, call->operands[i]);
        }
    }
    bool plotting = status == CLI_DONE && self->dots != NULL && is_worth_going_on(self);
    return plotting ? write_plot(self) : status;
}

cli_status cli_compare(cli_query *query, const cli_comparison *wanted) {
    comparer self = {.query = query,
                     .wanted = wanted,
                     .batch = malloc(sizeof(cli_mem_batch)),
                     .dots = wanted->plot == NULL ? NULL : cli_dots_new(query),
                     .may_hint = !query->call->quiet && query->info.alphabet == SFX_ALPHABET_DNA &&
                                 wanted->options.strand == SFX_STRAND_FORWARD};
    cli_status status = CLI_FAILED;
    if (self.batch != NULL && (wanted->plot == NULL || self.dots != NULL)) {
        status = compare_files(&self);
    } else {
        cli_say_out_of_memory("the queries");
    }
    free(self.batch);
    free(self.dots);
    return status;
}
