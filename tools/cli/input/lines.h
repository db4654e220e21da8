/* Reads a file with one item on each line, such as a region. It may be compressed, or UTF-16. */
#ifndef SFX_CLI_INPUT_LINES_H
#define SFX_CLI_INPUT_LINES_H

#include "cli/output/output.h"

/* Handles one line, which it may change. */
typedef sfx_status (*cli_line_answer)(void *context, char *line, sfx_error *error);

/* Skips blank lines, byte-order marks and the spaces around a line, and takes any line end. Stops
 * when `output` fails, if there is one, or at a line that does, whose file and number go into the
 * message. */
cli_status cli_answer_lines(const cli_output *output, const char *path, cli_line_answer answer,
                            void *context);

/* Fills `error` for a line that makes no sense, and returns its status. */
sfx_status cli_bad_input(sfx_error *error, const char *format, ...) CLI_PRINTF(2);

#endif
