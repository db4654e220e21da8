/* Writes bytes that would break a row, or act on a terminal, as \t, \n, \r, \0, \\ or \xNN. */
#ifndef SFX_CLI_OUTPUT_ESCAPE_H
#define SFX_CLI_OUTPUT_ESCAPE_H

#include <stdbool.h>

typedef struct {
    char text[5];
} cli_escaped;

cli_escaped cli_escape(char byte);

/* Whether its escape is one of the five that are not \xNN. */
bool cli_has_short_escape(char byte);

#endif
