/* Answers batches of patterns on several threads, and prints their rows in input order. */
#ifndef SFX_CLI_BULK_H
#define SFX_CLI_BULK_H

#include "cli/patterns/source.h"
#include "cli/queries/query.h"

typedef struct {
    cli_query *query;
    sfx_match_options options;
    bool has_file;  /* of patterns */
    void *settings; /* the command's own */
} cli_search;

/* Prints the rows of one batch. It may return SFX_CANCELLED once the output has failed. */
typedef sfx_status (*cli_answer)(const cli_search *search, const cli_batch *batch,
                                 cli_output *output, sfx_error *error);

cli_status cli_answer_in_bulk(const cli_search *search, cli_answer answer, sfx_patterns *source);

#endif
