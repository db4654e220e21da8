/* Guesses which of some names a mistyped word was meant to be. */
#ifndef SFX_CLI_OPTIONS_SPELLING_H
#define SFX_CLI_OPTIONS_SPELLING_H

#include <stddef.h>

typedef struct {
    const char *word;
    const char *nearest; /* NULL while no name is near */
    size_t distance;     /* that a name must beat */
} cli_spelling;

cli_spelling cli_spelling_of(const char *word);
void cli_spelling_offer(cli_spelling *spelling, const char *name);

#endif
