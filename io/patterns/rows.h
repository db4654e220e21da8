/* The lines of a list of patterns, or the rows of a table. The first ones can be looked at before
 * they are read, to tell which of the two the file is. */
#ifndef SFX_IO_PATTERN_ROWS_H
#define SFX_IO_PATTERN_ROWS_H

#include "io/patterns/cells.h"

#define SFX_MAX_PATTERN_LINE (256 * SFX_MIB)

/* Set the first three, and zero the rest. */
typedef struct {
    sfx_lexer *lexer;
    bool verbatim;
    uint64_t first_line; /* the lexer's */
    sfx_list ahead;      /* lines, each ended by LF */
    uint64_t lines_ahead;
    /* The current line or row. */
    sfx_list text;
    uint64_t line;
    sfx_cells cells;
    bool is_comment; /* of a row: also one that starts with `;`, unless that is the delimiter */
    /* Where the next one is. */
    size_t at;
    uint64_t lines_read;
    bool bounded; /* reading ends with the lines ahead, and what is wrong with a row is no error */
} sfx_pattern_rows;

/* Adds a line to those ahead, and returns it. False at the end, and once they are enough. */
bool sfx_rows_look_further(sfx_pattern_rows *rows, sfx_slice *line);

/* Goes back to the first line. If `bounded`, only the lines ahead are read again. */
void sfx_rows_rewind(sfx_pattern_rows *rows, bool bounded);

/* Both are false at the end. The second also splits the row, which may have several lines. */
bool sfx_rows_next_line(sfx_pattern_rows *rows);
bool sfx_rows_next_row(sfx_pattern_rows *rows, char delimiter);

static inline sfx_slice sfx_rows_text(const sfx_pattern_rows *rows) {
    return (sfx_slice){rows->text.items, rows->text.count};
}

bool sfx_rows_are_ready(const sfx_pattern_rows *rows);

/* Fails the job over a line, which may lie before the lexer's. */
bool sfx_rows_refuse(const sfx_pattern_rows *rows, uint64_t line, const char *problem);

void sfx_rows_free(sfx_pattern_rows *rows);

/* Whether a line starts with `#`, though not as the name `#1` does, or is the `--` of grep. */
bool sfx_is_comment(sfx_slice line);

#endif
