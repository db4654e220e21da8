/* Gathers what a dot plot shows, in bounded memory: the longest matches, and the records that are
 * long enough to see. The records of each side lie end to end along its axis. */
#ifndef SFX_CLI_MEM_PLOTTED_MATCHES_H
#define SFX_CLI_MEM_PLOTTED_MATCHES_H

#include "cli/commands/mem/batch.h"
#include "cli/queries/query.h"
#include "suffice/mem.h"

enum {
    CLI_MOST_DOTS = 30000,
    CLI_MOST_BANDS = 200, /* a band takes at least 1/200 of its axis */
    CLI_BAND_NAME = 256,
};

typedef struct {
    uint64_t x; /* x and y are the least coordinates that it covers */
    uint64_t y;
    uint64_t length;
    bool reverse;
} cli_dot;

/* A record on an axis. */
typedef struct {
    uint64_t start;
    uint64_t length;
    char name[CLI_BAND_NAME];
} cli_band;

typedef struct {
    uint64_t length;
    uint64_t records;
    size_t band_count;
    cli_band bands[2 * CLI_MOST_BANDS];
} cli_side;

typedef struct {
    cli_side reference;
    cli_side queries;
    uint64_t matches;
    cli_dot last; /* the one that a match must beat to be kept */
    size_t count;
    cli_dot kept[2 * CLI_MOST_DOTS];
    uint64_t query_starts[CLI_BATCH_RECORDS]; /* of the present batch */
    uint64_t record_starts[];
} cli_dots;

/* NULL if memory is short. Release it with free(). */
cli_dots *cli_dots_new(const cli_query *query);

/* Add a batch before its matches. */
void cli_dots_add_batch(cli_dots *self, const cli_mem_batch *batch);
void cli_dots_add(cli_dots *self, const sfx_mem *mem);

/* Leaves only what is to be drawn, with the longest match first. */
void cli_dots_finish(cli_dots *self);

#endif
