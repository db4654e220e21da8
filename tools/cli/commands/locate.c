#include "cli/patterns.h"

static const cli_option options[] = {CLI_PATTERN_OPTIONS};

typedef struct {
    cli_query *query;
    const cli_pattern *pattern;
    uint64_t record_number; /* of the last hit */
    sfx_record record;
} printer;

static int print_hit(void *context, const sfx_hit *hit) {
    printer *self = context;
    if (hit->record != self->record_number &&
        sfx_get_record(self->query->index, hit->record, &self->record, NULL) == SFX_OK) {
        self->record_number = hit->record;
    }
    cli_output *output = &self->query->output;
    cli_put_name(output, self->record.name, '\t');
    cli_put_number(output, hit->start, '\t');
    cli_put_number(output, hit->end, '\t');
    cli_put_name(output, self->pattern->name, '\t');
    cli_put_number(output, hit->mismatches, '\t');
    cli_put_name(output, hit->strand == SFX_STRAND_REVERSE ? "-" : "+", '\n');
    return !cli_output_ok(output);
}

static sfx_status print_hits(cli_query *query, const cli_pattern *pattern,
                             const sfx_match_options *match, sfx_error *error) {
    printer self = {query, pattern, UINT64_MAX, {.size = sizeof self.record, .name = ""}};
    return sfx_locate(query->index, pattern->letters, pattern->length, match, print_hit, &self,
                      error);
}

static cli_status run(const cli_call *call) {
    return cli_answer_patterns(call, "record\tstart\tend\tname\tmismatches\tstrand", print_hits);
}

const cli_command cli_locate = {
    .name = "locate",
    .summary = "list the hits of patterns, as BED",
    .usage = "[OPTIONS] INDEX PATTERN...",
    .description = "Prints a BED6 row for every hit: record, start, end, pattern, mismatches and\n"
                   "strand. Intervals are 0-based and half-open, on the forward strand.",
    .example = "genome.sfx GAATTC -o sites.bed",
    .options = options,
    .option_count = CLI_COUNT_OF(options),
    .min_operands = 2,
    .max_operands = CLI_ANY_NUMBER,
    .prints = true,
    .run = run,
};
