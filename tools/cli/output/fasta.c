/* Writes FASTA headers, and wraps letters into lines across calls. */
#include "cli/output/fasta.h"

void cli_fasta_begin(cli_fasta *fasta, cli_output *output, const char *name, const char *suffix) {
    fasta->column = 0;
    if (!fasta->bare) {
        cli_put_text(output, ">");
        cli_put_escaped(output, name);
        cli_put_text(output, suffix);
        cli_put_text(output, "\n");
    }
}

void cli_fasta_put(cli_fasta *fasta, cli_output *output, const char *letters, uint64_t count) {
    for (uint64_t room; !fasta->bare && count >= (room = fasta->width - fasta->column);) {
        cli_put_bytes(output, letters, room);
        cli_put_bytes(output, "\n", 1);
        letters += room;
        count -= room;
        fasta->column = 0;
    }
    cli_put_bytes(output, letters, count);
    fasta->column += count;
}

void cli_fasta_end(const cli_fasta *fasta, cli_output *output) {
    if (!fasta->bare && fasta->column != 0) {
        cli_put_bytes(output, "\n", 1);
    }
}
