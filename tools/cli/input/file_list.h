/* The input files of a build: its operands, and then those of a list. */
#ifndef SFX_CLI_INPUT_FILE_LIST_H
#define SFX_CLI_INPUT_FILE_LIST_H

#include "cli/command.h"

/* Start from all zeros. */
typedef struct {
    char **paths;
    size_t count;
    size_t capacity;
} cli_inputs;

/* Makes the paths in the file `list` further operands of `call`, which then points into `inputs`.
 */
cli_status cli_add_listed_inputs(cli_inputs *inputs, cli_call *call, const char *list);

void cli_inputs_free(cli_inputs *inputs);

#endif
