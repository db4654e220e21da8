/* Buffered output of a command's results. After a failed write all later ones are dropped, so a
 * loop need only check cli_output_ok now and then. */
#ifndef SFX_CLI_OUTPUT_H
#define SFX_CLI_OUTPUT_H

#include "cli/console/message.h"
#include "cli/output/replacement.h"

enum { CLI_OUTPUT_BUFFER = 1 << 16 };

typedef struct {
    const char *path; /* NULL for standard output */
    int descriptor;
    cli_replacement *replacement; /* NULL unless it is a plain file */
    bool is_terminal;
    bool is_pipe;
    int failure; /* the errno of the write that failed */
    /* If set, takes a full buffer in place of the descriptor, and returns an errno or 0. */
    int (*divert)(void *context, const char *bytes, size_t size);
    void *context;
    size_t used;
    char buffer[CLI_OUTPUT_BUFFER];
} cli_output;

/* NULL and "-" are standard output, which always opens. Prints why it fails. */
bool cli_output_open(cli_output *output, const char *path);

/* Whether cli_output_open could open it, found without changing anything. Prints why not. */
bool cli_output_possible(const char *path);
/* The same for a plot, which must not go where the call's rows do. `plot` may be NULL. */
cli_status cli_check_plot_path(const cli_call *call, const char *plot);

/* Returns `status`, the outcome so far, unless that was good and a write failed. A reader that went
 * away is no failure. Only now does a file appear: after any failure, an earlier one is kept. */
cli_status cli_output_close(cli_output *output, cli_status status);

static inline bool cli_output_ok(const cli_output *output) {
    return output->failure == 0;
}

/* Whether a write went wrong for another reason than a reader that went away. */
bool cli_output_failed(const cli_output *output);

void cli_output_flush(cli_output *output);

void cli_put_bytes(cli_output *output, const void *bytes, size_t size);
void cli_put_text(cli_output *output, const char *text);

/* Writes a name, with its control bytes as \t, \n, \r or \xNN. */
void cli_put_escaped(cli_output *output, const char *name);

/* Both write a field of a row and then `end`, a tab or a newline. The name is escaped. */
void cli_put_name(cli_output *output, const char *name, char end);
void cli_put_number(cli_output *output, uint64_t number, char end);

#endif
