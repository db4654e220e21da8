/* Finds a table's heading row, its column of names and its columns of sequence, from the rows
 * ahead. Where two readings are possible it refuses, and names both and the option that chooses. */
#ifndef SFX_IO_COLUMNS_H
#define SFX_IO_COLUMNS_H

#include "io/patterns/rows.h"

enum { SFX_MOST_SEQUENCE_COLUMNS = 16, SFX_HEADING_ROOM = 48 };

#define SFX_NO_COLUMN SIZE_MAX

typedef struct {
    char delimiter;
    /* Of primers. The columns of sequence are then the forward and the reverse one, or a single one
     * that holds both by turns. */
    bool in_pairs;
    size_t direction;    /* the column that says which a row's primer is, or SFX_NO_COLUMN */
    uint64_t first_line; /* of the patterns: titles and headings lie before it */
    size_t name;         /* or SFX_NO_COLUMN */
    size_t sequences[SFX_MOST_SEQUENCE_COLUMNS];
    size_t sequence_count;
    char heading[SFX_HEADING_ROOM]; /* of the first column of sequence; empty for none */
    /* The columns in which a sequence needs no warning: those searched, and those of names. */
    bool accounted_for[SFX_MAX_COLUMNS];
} sfx_columns;

/* Set the first two members, and zero the rest. `chosen` is as in sfx_patterns_options, or NULL. */
SFX_MUST_USE bool sfx_find_columns(sfx_columns *columns, sfx_pattern_rows *rows,
                                   sfx_alphabet alphabet, const char *chosen);

/* Whether a cell is a heading such as "Sequence (5'-3')" or "Name". */
bool sfx_is_heading(sfx_alphabet alphabet, sfx_slice cell);

/* Whether it has only words that headings have: "Primer name", but not "RGD motif". */
bool sfx_is_plain_heading(sfx_slice cell);

/* Warns if a heading says 3'-5', since the patterns under it are not turned round. */
void sfx_warn_if_backwards(const sfx_lexer *lexer, uint64_t line, sfx_slice heading);

#endif
