/* Prints sequences as FASTA, a part at a time. */
#ifndef SFX_CLI_OUTPUT_FASTA_H
#define SFX_CLI_OUTPUT_FASTA_H

#include "cli/output/output.h"

enum { CLI_FASTA_WIDTH = 60 };

#define CLI_WIDTH_OPTION                                                                           \
    { "width", 0, "N", "letters on a line [60]" }
#define CLI_BARE_OPTION                                                                            \
    { "bare", 0, NULL, "only the letters, with no header or line end" }

typedef struct {
    uint32_t width;
    bool bare;
    uint64_t column;
} cli_fasta;

/* The header is the name, and then `suffix` as it is. */
void cli_fasta_begin(cli_fasta *fasta, cli_output *output, const char *name, const char *suffix);
void cli_fasta_put(cli_fasta *fasta, cli_output *output, const char *letters, uint64_t count);
void cli_fasta_end(const cli_fasta *fasta, cli_output *output);

#endif
