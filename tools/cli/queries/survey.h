/* What `repeats`, `common` and `kmers` share: the commands that survey a whole index. */
#ifndef SFX_CLI_QUERIES_SURVEY_H
#define SFX_CLI_QUERIES_SURVEY_H

#include "cli/queries/letters.h"
#include "suffice/survey.h"

#define CLI_SURVEY_STRAND_OPTION                                                                   \
    { "strand", 0, "S", "+, or both to include reverse complements [+]", CLI_SINCE_0_2 }

/* Reads that option. False, after a message, if its value is wrong. */
bool cli_survey_strand(const cli_call *call, size_t option, bool *both_strands);

sfx_survey_options cli_survey_options(cli_query *query, bool both_strands);

/* As cli_outcome, for a survey that is cancelled only once the output has failed. */
cli_status cli_survey_outcome(sfx_status status, const sfx_error *error);

/* Set the first four members, and zero the rest. */
typedef struct {
    cli_query *query;
    bool numbered; /* a row has its string's number, from 1, and count */
    bool stranded; /* it has its strand */
    bool letters;  /* it ends with the string itself */
    uint64_t rows;
    uint64_t record; /* of the last row */
    const char *name;
} cli_occurrence_printer;

/* An sfx_occurrence_callback, with such a printer as its context. The header waits for the first
 * row, so that a survey which is refused prints nothing. */
int cli_print_occurrence(void *context, const sfx_occurrence *occurrence);

/* Takes the survey's result, and prints the header if it has succeeded without a row. */
cli_status cli_end_occurrences(const cli_occurrence_printer *printer, sfx_status status,
                               const sfx_error *error);

#endif
