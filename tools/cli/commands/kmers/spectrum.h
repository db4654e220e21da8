/* A k-mer spectrum in memory, and its plot. */
#ifndef SFX_CLI_KMERS_SPECTRUM_H
#define SFX_CLI_KMERS_SPECTRUM_H

#include "cli/queries/survey.h"

typedef struct {
    uint64_t count;
    uint64_t kmers;
} cli_bin;

/* Set the first two members, and zero the rest. */
typedef struct {
    uint64_t k;
    bool canonical;
    cli_bin *bins; /* by rising count */
    size_t size;
    size_t capacity;
} cli_spectrum;

/* Free the spectrum even if this fails. */
cli_status cli_spectrum_count(cli_spectrum *spectrum, cli_query *query);
void cli_spectrum_free(cli_spectrum *spectrum);

/* Writes SVG to `path`, with a title that names the index. */
cli_status cli_spectrum_draw(const cli_spectrum *spectrum, const char *index_path,
                             const char *path);

#endif
