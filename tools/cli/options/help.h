/* The help pages, made from the commands' tables. */
#ifndef SFX_CLI_OPTIONS_HELP_H
#define SFX_CLI_OPTIONS_HELP_H

#include "cli/command.h"

#include <stdio.h>

typedef struct {
    const char *title;
    const cli_command *const *commands; /* ends with NULL */
} cli_group;

void cli_print_overview(FILE *stream, const cli_group *groups, size_t count);
void cli_print_help(FILE *stream, const cli_command *command);

#endif
