/* Writes names and symbols inside a quoted Graphviz label, so that none is read as markup. */
#ifndef SFX_CLI_PLOT_GRAPHVIZ_H
#define SFX_CLI_PLOT_GRAPHVIZ_H

#include "cli/output/output.h"

/* What is not printable UTF-8 is shown as \xNN. A very long name is cut short. */
void cli_dot_name(cli_output *output, const char *name);

/* Symbols of a text, each visible and unlike the $ that stands for a terminator. */
void cli_dot_symbols(cli_output *output, const uint8_t *symbols, size_t count);

#endif
