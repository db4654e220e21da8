/* Compares query files with an index for `suffice mem`, and prints and plots the matches. */
#ifndef SFX_CLI_MEM_COMPARE_H
#define SFX_CLI_MEM_COMPARE_H

#include "cli/commands/mem/rows.h"

typedef struct {
    sfx_mem_options options;
    cli_rows_style style;
    const char *plot; /* NULL for none */
    bool drop_gaps;   /* of the queries */
} cli_comparison;

/* The query files are the operands after the index. */
cli_status cli_compare(cli_query *query, const cli_comparison *wanted);

#endif
