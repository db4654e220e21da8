/* Writes a file so that it appears whole or not at all. The bytes go to a temporary file beside it,
 * which takes its place at the end, and which a failure or an interrupt removes. */
#ifndef SFX_CLI_OUTPUT_REPLACEMENT_H
#define SFX_CLI_OUTPUT_REPLACEMENT_H

#include <stdbool.h>

typedef struct cli_replacement cli_replacement;

/* Returns a descriptor to write to, or -1 with errno set. `*replacement` is NULL where the path is
 * a device, a pipe or another descriptor, which is written directly. Two may be open at once. */
int cli_replacement_open(const char *path, cli_replacement **replacement);

/* End with one of these two, after closing the descriptor. The first puts the file in its place,
 * and sets errno on failure. Both accept NULL. */
bool cli_replacement_commit(cli_replacement *self);
void cli_replacement_discard(cli_replacement *self);

/* Discards all that are open. A signal handler may call it. */
void cli_discard_replacements(void);

#endif
