/* Passes a command's limits to a survey, and prints the occurrences that it reports. */
#include "cli/queries/survey.h"

#include <stdio.h>

sfx_survey_options cli_survey_options(cli_query *query) {
    return (sfx_survey_options){.size = sizeof(sfx_survey_options),
                                .memory = query->call->memory,
                                .threads = query->call->threads,
                                .progress = cli_query_on_progress,
                                .context = query};
}

cli_status cli_survey_outcome(sfx_status status, const sfx_error *error) {
    return status == SFX_CANCELLED ? CLI_DONE : cli_outcome(status, error);
}

void cli_print_occurrence_header(const cli_occurrence_printer *printer) {
    char columns[64];
    snprintf(columns, sizeof columns, "record\tstart\tend%s%s",
             printer->numbered ? "\trepeat\tcount" : "",
             printer->letters ? CLI_SEQUENCE_COLUMN : "");
    cli_query_header(printer->query, columns);
}

int cli_print_occurrence(void *context, const sfx_occurrence *occurrence) {
    cli_occurrence_printer *self = context;
    if (self->rows++ == 0 || occurrence->record != self->record) {
        self->record = occurrence->record;
        self->name = cli_record_of(self->query->index, occurrence->record).name;
    }
    cli_output *output = &self->query->output;
    cli_put_name(output, self->name, '\t');
    cli_put_number(output, occurrence->start, '\t');
    cli_put_number(output, occurrence->end, self->numbered || self->letters ? '\t' : '\n');
    if (self->numbered) {
        cli_put_number(output, occurrence->number + 1, '\t');
        cli_put_number(output, occurrence->count, self->letters ? '\t' : '\n');
    }
    if (self->letters) {
        sfx_region region = {sizeof region, occurrence->record, occurrence->start, occurrence->end};
        cli_put_sequence(output, self->query, &region, false);
    }
    return !cli_output_ok(output);
}
