/* Splits a row of a table into cells, and tells a cell of sequence from one of words. */
#ifndef SFX_IO_CELLS_H
#define SFX_IO_CELLS_H

#include "io/sequence/lexer.h"

/* Excel's own limit on columns. */
enum { SFX_MAX_COLUMNS = 16384 };
#define SFX_MAX_CELL SFX_MIB
#define SFX_MAX_ROW (4 * SFX_MIB)

/* Start from all zeros. */
typedef struct {
    sfx_list slices; /* into `bytes`: without quotes, and unless verbatim without spaces around */
    sfx_list bytes;
} sfx_cells;

typedef enum {
    SFX_SPLIT_DONE,
    SFX_SPLIT_OPEN, /* a quoted cell goes on in the next line */
    SFX_SPLIT_TOO_WIDE,
    SFX_SPLIT_TOO_LONG,
    SFX_SPLIT_FAILED /* with the job */
} sfx_split_result;

/* A space as the delimiter stands for any run of them. Empty cells at the end are left out. */
sfx_split_result sfx_split_row(sfx_cells *cells, sfx_job *job, sfx_slice row, char delimiter,
                               bool verbatim);
void sfx_cells_free(sfx_cells *cells, sfx_job *job);

/* A column past the row's last gives an empty cell. */
static inline sfx_slice sfx_cell(const sfx_cells *cells, size_t column) {
    return column < cells->slices.count ? ((const sfx_slice *)cells->slices.items)[column]
                                        : (sfx_slice){(const uint8_t *)"", 0};
}

typedef enum {
    SFX_CELL_EMPTY,
    SFX_CELL_NUMBER,
    SFX_CELL_WORDS,
    SFX_CELL_MAYBE, /* sequence that is short, is also a word, or has a label attached */
    SFX_CELL_SEQUENCE,
    SFX_CELL_KINDS
} sfx_cell_kind;

sfx_cell_kind sfx_cell_kind_of(sfx_alphabet alphabet, sfx_slice cell);

/* Whether a cell says only that it has no value, as `-` and `n/a` do. */
bool sfx_is_placeholder(sfx_slice cell);

/* How many of the text's words are among these, in any case; with NULL, how many it has. Only
 * letters make words. */
size_t sfx_count_words(sfx_slice text, const char *const *words);

static inline bool sfx_has_word(sfx_slice text, const char *const *words) {
    return sfx_count_words(text, words) > 0;
}

#endif
