#include "cli/survey.h"

sfx_survey_options cli_survey_options(const cli_call *call) {
    return (sfx_survey_options){
        .size = sizeof(sfx_survey_options), .memory = call->memory, .threads = call->threads};
}

cli_status cli_survey_outcome(sfx_status status, const sfx_error *error) {
    return status == SFX_CANCELLED ? CLI_DONE : cli_outcome(status, error);
}

int cli_print_occurrence(void *context, const sfx_occurrence *occurrence) {
    cli_occurrence_printer *self = context;
    if (self->rows++ == 0 || occurrence->record != self->record) {
        sfx_record record = {.size = sizeof record};
        bool known =
            sfx_get_record(self->query->index, occurrence->record, &record, NULL) == SFX_OK;
        self->record = occurrence->record;
        self->name = known ? record.name : "";
    }
    cli_output *output = &self->query->output;
    cli_put_name(output, self->name, '\t');
    cli_put_number(output, occurrence->start, '\t');
    cli_put_number(output, occurrence->end, self->numbered ? '\t' : '\n');
    if (self->numbered) {
        cli_put_number(output, occurrence->number + 1, '\t');
        cli_put_number(output, occurrence->count, '\n');
    }
    return !cli_output_ok(output);
}
