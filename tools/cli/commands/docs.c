/* `suffice docs`: prints the records or files in which each pattern occurs. */
#include "cli/options/options.h"
#include "cli/patterns/patterns.h"

enum { BY = CLI_AFTER_SITE_OPTIONS, PATHS };

static const cli_option options[] = {
    CLI_SITE_OPTIONS,
    [BY] = CLI_BY_OPTION,
    [PATHS] = {"paths", 0, NULL, "with --by file: by the paths that build was given",
               CLI_SINCE_0_2},
};

typedef struct {
    sfx_document_kind kind;
    bool by_path;
} naming;

typedef struct {
    const sfx_index *index;
    const naming *names;
    const cli_batch *batch;
    cli_output *output;
} printer;

static int print_document(void *context, const sfx_document_hit *hit) {
    const printer *self = context;
    const char *name = self->names->by_path
                           ? sfx_file_path(self->index, hit->document)
                           : sfx_document_name(self->index, self->names->kind, hit->document);
    cli_put_name(self->output, self->batch->names[hit->pattern], '\t');
    cli_put_name(self->output, name, '\n');
    return !cli_output_ok(self->output);
}

static sfx_status list_batch(const cli_search *search, const cli_batch *batch, cli_output *output,
                             sfx_error *error) {
    printer self = {search->query->index, search->settings, batch, output};
    return sfx_list_documents(self.index, batch->patterns, batch->count, &search->options,
                              self.names->kind, print_document, &self, error);
}

static cli_status check_paths(const cli_query *query) {
    return sfx_file_path(query->index, 0) != NULL
               ? CLI_DONE
               : cli_fail(CLI_FAILED, "%s has no paths stored; " CLI_BUILD_AGAIN,
                          query->call->operands[0]);
}

static cli_status run(const cli_call *call) {
    size_t kind = SFX_BY_RECORD;
    if (!cli_option_choice(call, BY, cli_document_kinds, CLI_COUNT_OF(cli_document_kinds), &kind)) {
        return CLI_WRONG_USAGE;
    }
    naming names = {(sfx_document_kind)kind, call->values[PATHS] != NULL};
    if (names.by_path && kind != SFX_BY_FILE) {
        return cli_wrong_usage(call->command, "--paths goes with --by file");
    }
    cli_pattern_task task = {.columns = "name\tdocument",
                             .check = names.by_path ? check_paths : NULL,
                             .answer = list_batch,
                             .settings = &names,
                             .finds_sites = true};
    return cli_answer_patterns(call, &task);
}

const cli_command cli_docs = {
    .name = "docs",
    .summary = "list the records or files that hold patterns",
    .usage = "[OPTIONS] INDEX [PATTERN...]",
    .description = "Prints a row for each pattern and each document in which it has a hit. On an\n"
                   "index built with --documents, the number of hits does not matter to the time.",
    .example = "strains.sfx --by file -f markers.fa",
    .options = options,
    .option_count = CLI_COUNT_OF(options),
    .min_operands = 1,
    .max_operands = CLI_ANY_NUMBER,
    .prints = true,
    .run = run,
};
