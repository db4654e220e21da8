/* What the commands that survey a whole index share. */
#ifndef SFX_CLI_SURVEY_H
#define SFX_CLI_SURVEY_H

#include "cli/query.h"
#include "suffice/survey.h"

sfx_survey_options cli_survey_options(const cli_call *call);

/* As cli_outcome, for a survey that is cancelled only once the output has failed. */
cli_status cli_survey_outcome(sfx_status status, const sfx_error *error);

/* Set the first two members, and zero the rest. */
typedef struct {
    cli_query *query;
    bool numbered; /* a row ends with its string's number, from 1, and count */
    uint64_t rows;
    uint64_t record; /* of the last row */
    const char *name;
} cli_occurrence_printer;

/* An sfx_occurrence_callback, with such a printer as its context. */
int cli_print_occurrence(void *context, const sfx_occurrence *occurrence);

#endif
