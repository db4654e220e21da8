/* Tells characters from stray bytes in users' names. */
#ifndef SFX_CLI_OUTPUT_UTF8_H
#define SFX_CLI_OUTPUT_UTF8_H

#include <stddef.h>

/* The size of the UTF-8 character at `text`, or 0 if it is malformed or not for printing. */
size_t cli_character_size(const char *text);

#endif
