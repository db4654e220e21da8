/* Tells a list of patterns from a table, and finds what separates a table's cells. */
#ifndef SFX_IO_DELIMITER_H
#define SFX_IO_DELIMITER_H

#include "io/patterns/rows.h"

/* Looks ahead as far as it must, and returns the delimiter, or 0 for a list. A first line that is
 * plainly a pattern decides at once, so that a pipe can be answered line by line. With `is_table`,
 * there is always a delimiter. */
char sfx_find_delimiter(sfx_pattern_rows *rows, sfx_alphabet alphabet, bool is_table);

/* Whether a line of a list has a name and a sequence, or two cells, in it. */
bool sfx_looks_like_row(sfx_pattern_rows *rows, sfx_alphabet alphabet, sfx_slice line);

/* A line of a list without the `# comment` that follows its sequence, if it has both. */
sfx_slice sfx_without_comment(sfx_alphabet alphabet, sfx_slice line);

#endif
