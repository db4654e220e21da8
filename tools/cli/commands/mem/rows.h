/* Prints the matches of a batch of queries: as MUMmer's rows, as PAF, or as matching statistics. */
#ifndef SFX_CLI_MEM_ROWS_H
#define SFX_CLI_MEM_ROWS_H

#include "cli/commands/mem/batch.h"
#include "cli/queries/query.h"
#include "suffice/mem.h"

typedef enum { CLI_ROWS_MUMMER, CLI_ROWS_PAF, CLI_ROWS_STATISTICS } cli_rows_format;

typedef struct {
    cli_rows_format format;
    sfx_strand strand;
    uint64_t min_length;    /* -l: statistics below it are 0 */
    bool forward_positions; /* -c */
    bool names;             /* -F */
    bool lengths;           /* -L */
    bool strings;           /* -s */
} cli_rows_style;

/* A section is one strand of one query. */
typedef struct {
    cli_query *query;
    const cli_mem_batch *batch;
    cli_rows_style style;
    size_t name_width;
    size_t sections;  /* of this batch, that have begun */
    uint64_t printed; /* statistics: the positions of this section that are done */
    uint64_t reached; /* and the end of its last match */
} cli_rows;

/* Prints the names of the columns, under --header. */
cli_rows cli_rows_start(cli_query *query, const cli_mem_batch *batch, cli_rows_style style);

/* For statistics, it takes the supermaximal matches. */
void cli_rows_add(cli_rows *self, const sfx_mem *mem);
void cli_rows_end_batch(cli_rows *self);

#endif
