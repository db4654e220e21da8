/* Passes a command's limits to a survey, and prints the occurrences that it reports. */
#include "cli/queries/survey.h"

#include "cli/options/options.h"

#include <stdio.h>

bool cli_survey_strand(const cli_call *call, size_t option, bool *both_strands) {
    static const char *const strands[] = {"+", "both"};
    size_t choice = 0;
    bool known = cli_option_choice(call, option, strands, CLI_COUNT_OF(strands), &choice);
    *both_strands = choice == 1;
    return known;
}

sfx_survey_options cli_survey_options(cli_query *query, bool both_strands) {
    return (sfx_survey_options){.size = sizeof(sfx_survey_options),
                                .memory = query->call->memory,
                                .threads = query->call->threads,
                                .flags = both_strands ? SFX_SURVEY_BOTH_STRANDS : 0,
                                .progress = cli_query_on_progress,
                                .context = query};
}

cli_status cli_survey_outcome(sfx_status status, const sfx_error *error) {
    return status == SFX_CANCELLED ? CLI_DONE : cli_outcome(status, error);
}

static void print_header(const cli_occurrence_printer *printer) {
    char columns[64];
    snprintf(columns, sizeof columns, "record\tstart\tend%s%s%s",
             printer->numbered ? "\trepeat\tcount" : "", printer->stranded ? "\tstrand" : "",
             printer->letters ? CLI_SEQUENCE_COLUMN : "");
    cli_query_header(printer->query, columns);
}

int cli_print_occurrence(void *context, const sfx_occurrence *occurrence) {
    cli_occurrence_printer *self = context;
    if (self->rows == 0) {
        print_header(self);
    }
    if (self->rows++ == 0 || occurrence->record != self->record) {
        self->record = occurrence->record;
        self->name = cli_record_of(self->query->index, occurrence->record).name;
    }
    cli_output *output = &self->query->output;
    cli_put_name(output, self->name, '\t');
    cli_put_number(output, occurrence->start, '\t');
    bool reverse = occurrence->strand == SFX_STRAND_REVERSE;
    char after_strand = self->letters ? '\t' : '\n';
    char after_count = self->stranded || self->letters ? '\t' : '\n';
    char after_end = self->numbered || self->stranded || self->letters ? '\t' : '\n';
    cli_put_number(output, occurrence->end, after_end);
    if (self->numbered) {
        cli_put_number(output, occurrence->number + 1, '\t');
        cli_put_number(output, occurrence->count, after_count);
    }
    if (self->stranded) {
        cli_put_bytes(output, (const char[]){reverse ? '-' : '+', after_strand}, 2);
    }
    if (self->letters) {
        sfx_region region = {sizeof region, occurrence->record, occurrence->start, occurrence->end};
        cli_put_sequence(output, self->query, &region, reverse);
    }
    return !cli_output_ok(output);
}

cli_status cli_end_occurrences(const cli_occurrence_printer *printer, sfx_status status,
                               const sfx_error *error) {
    if (status == SFX_OK && printer->rows == 0) {
        print_header(printer);
    }
    return cli_survey_outcome(status, error);
}
