/* Draws a dot plot: the reference across, the queries upwards, and a line for each match. */
#ifndef SFX_CLI_MEM_DOTPLOT_H
#define SFX_CLI_MEM_DOTPLOT_H

#include "cli/commands/mem/plotted_matches.h"

typedef struct {
    const char *noun;      /* for one match, such as "maximal match" */
    const char *reference; /* both name a side that has several records */
    const char *queries;
    uint64_t min_length;
    sfx_strand strand;
    bool dna;
} cli_dotplot_labels;

/* `dots` must be finished. */
cli_status cli_write_dotplot(const char *path, const cli_dots *dots,
                             const cli_dotplot_labels *labels);

#endif
