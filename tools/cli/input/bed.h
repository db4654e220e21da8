/* Reads the rows of a BED file, whose columns are separated by tabs or by spaces. */
#ifndef SFX_CLI_INPUT_BED_H
#define SFX_CLI_INPUT_BED_H

#include "suffice/regions.h"

#include <stdbool.h>

/* Whether the line is a comment, a `track` or `browser` line, or our own --header row. */
bool cli_is_bed_heading(const char *line);

/* Whether the line is meant as a row: it has a tab, or a name and two numbers. */
bool cli_has_bed_columns(const char *line);

/* Reads such a line, which it changes. `*reverse` is whether column 6 is a minus sign. */
sfx_status cli_read_bed_row(const sfx_index *index, char *line, sfx_typed_region *region,
                            bool *reverse, sfx_error *error);

#endif
