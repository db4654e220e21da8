/* What `repeats`, `common` and `kmers` share: the commands that survey a whole index. */
#ifndef SFX_CLI_QUERIES_SURVEY_H
#define SFX_CLI_QUERIES_SURVEY_H

#include "cli/queries/letters.h"
#include "suffice/survey.h"

sfx_survey_options cli_survey_options(cli_query *query);

/* As cli_outcome, for a survey that is cancelled only once the output has failed. */
cli_status cli_survey_outcome(sfx_status status, const sfx_error *error);

/* Set the first three members, and zero the rest. */
typedef struct {
    cli_query *query;
    bool numbered; /* a row has its string's number, from 1, and count */
    bool letters;  /* it ends with the string itself */
    uint64_t rows;
    uint64_t record; /* of the last row */
    const char *name;
} cli_occurrence_printer;

/* Prints the names of its columns, under --header. */
void cli_print_occurrence_header(const cli_occurrence_printer *printer);

/* An sfx_occurrence_callback, with such a printer as its context. */
int cli_print_occurrence(void *context, const sfx_occurrence *occurrence);

#endif
