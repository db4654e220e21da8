/* `suffice automaton`: measures or draws suffix automata, or compares two files with one. */
#include "cli/plot/graphviz.h"
#include "cli/queries/index_free.h"

enum { COMMON, DOT, LINKS, STREAM };

static const cli_option options[] = {
    [COMMON] = {"common", 0, "FILE", "find the longest string shared with this other file"},
    [DOT] = {"dot", 0, NULL, "draw the automata as Graphviz DOT, to 1000 letters"},
    [LINKS] = {"links", 0, NULL, "with --dot: also the suffix links, dashed"},
    CLI_STREAM_OPTIONS(STREAM),
    CLI_SKIP_MASKED_OPTION,
};

enum { MOST_DRAWN = 1000 };

typedef struct {
    cli_streaming file;
    bool links;
    uint64_t record; /* being drawn */
} printer;

static int print_summary(void *context, const sfx_automaton_summary *summary) {
    cli_output *output = cli_streaming_row(context);
    cli_put_name(output, summary->name, '\t');
    cli_put_number(output, summary->states, '\t');
    cli_put_number(output, summary->distinct_substrings, '\n');
    return !cli_output_ok(output);
}

/* Each record is a cluster of one graph. */
static int draw_record(void *context, const sfx_automaton_summary *summary) {
    printer *self = context;
    cli_output *output = cli_streaming_row(&self->file);
    self->record = summary->record;
    cli_put_text(output, summary->record > 0
                             ? "  }\n"
                             : "digraph suffix_automaton {\n"
                               "  rankdir=LR;\n"
                               "  fontname=Helvetica;\n"
                               "  node [shape=circle, fontname=Helvetica, fontsize=11];\n"
                               "  edge [fontname=Courier, fontsize=12, arrowsize=0.7];\n");
    cli_put_text(output, "  subgraph cluster_");
    cli_put_number(output, summary->record, ' ');
    cli_put_text(output, "{\n    label=\"");
    cli_dot_name(output, summary->name);
    cli_put_text(output, "\";\n");
    return !cli_output_ok(output);
}

static void put_node(printer *self, const char *before, uint64_t state) {
    cli_output *output = &self->file.query.output;
    cli_put_text(output, before);
    cli_put_text(output, "s");
    cli_put_number(output, self->record, '_');
    cli_put_number(output, state, ' ');
}

static int draw_state(void *context, const sfx_automaton_state *state) {
    printer *self = context;
    cli_output *output = &self->file.query.output;
    put_node(self, "    ", state->number);
    cli_put_text(output, state->accepting ? "[shape=doublecircle, label=" : "[label=");
    cli_put_number(output, state->number, ']');
    cli_put_text(output, ";\n");
    for (uint64_t i = 0; i < state->edges; i++) {
        put_node(self, "    ", state->number);
        put_node(self, "-> ", state->targets[i]);
        cli_put_text(output, "[label=\"");
        cli_dot_symbols(output, (const uint8_t *)&state->letters[i], 1);
        cli_put_text(output, "\"];\n");
    }
    if (self->links && state->number != 0) {
        put_node(self, "    ", state->number);
        put_node(self, "-> ", state->link);
        cli_put_text(output, "[style=dashed, color=gray50, constraint=false];\n");
    }
    return !cli_output_ok(output);
}

static sfx_status draw(printer *self, sfx_error *error) {
    sfx_automaton_options small = {.size = sizeof small, .most_letters = MOST_DRAWN};
    sfx_status status =
        sfx_record_automata(self->file.stream, &small, draw_record, draw_state, self, error);
    cli_put_text(&self->file.query.output, status == SFX_OK ? "  }\n}\n" : "");
    return status;
}

static sfx_status print_shared(cli_streaming *file, const char *other, sfx_error *error) {
    cli_query_header(&file->query, CLI_SPAN_COLUMNS);
    sfx_status status = sfx_longest_shared(file->stream, other, NULL, cli_print_span, file, error);
    if (status == SFX_OK && file->rows == 0) {
        cli_progress_log(&file->progress, SFX_LOG_INFO, "the files share no letter");
    }
    return status;
}

static sfx_status print_summaries(cli_streaming *file, sfx_error *error) {
    cli_query_header(&file->query, "record\tstates\tdistinct_substrings");
    return sfx_record_automata(file->stream, NULL, print_summary, NULL, file, error);
}

static cli_status run(const cli_call *call) {
    const char *other = call->values[COMMON];
    bool draws = call->values[DOT] != NULL;
    printer self = {.links = call->values[LINKS] != NULL};
    if (draws && other != NULL) {
        return cli_wrong_usage(call->command, "give --common or --dot, not both");
    }
    if (self.links && !draws) {
        return cli_wrong_usage(call->command, "--links goes with --dot");
    }
    cli_status opened = cli_streaming_open(&self.file, call, STREAM, other);
    if (opened != CLI_DONE) {
        return opened;
    }
    sfx_error error;
    sfx_status status = draws           ? draw(&self, &error)
                        : other != NULL ? print_shared(&self.file, other, &error)
                                        : print_summaries(&self.file, &error);
    return cli_streaming_close(&self.file, cli_streaming_outcome(&self.file, status, &error));
}

const cli_command cli_automaton = {
    .name = "automaton",
    .summary = "count substrings, or compare two files, by suffix automaton",
    .usage = "[OPTIONS] FILE",
    .description = "Prints each record, the states of its suffix automaton, and its distinct\n"
                   "substrings. With --common, prints record, start and end of the longest string\n"
                   "that two files share: its first place in FILE, and then in the other.\n"
                   "A record, or with --common all of FILE, must fit in --memory, at 58 bytes a\n"
                   "letter of DNA and 98 of any other alphabet. The other file is only streamed.",
    .example = "plasmid.fa --common genome.fa.gz",
    .options = options,
    .option_count = CLI_COUNT_OF(options),
    .min_operands = 1,
    .max_operands = 1,
    .prints = true,
    .index_free = true,
    .run = run,
};
