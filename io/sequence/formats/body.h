/* The lines of letters in a record of a text format. A vector kernel takes the usual letters, and
 * whatever it stops at is looked at here: gaps, numbers, comments, and the first letter that DNA
 * does not have. */
#ifndef SFX_IO_BODY_H
#define SFX_IO_BODY_H

#include "io/sequence/formats/parser.h"

enum { SFX_MORE_LETTERS = -2 };

/* Copies letters, and returns how many. `*stop` becomes the byte that ends them, which is not
 * taken, or SFX_END; or SFX_MORE_LETTERS if the record may have more. */
size_t sfx_read_body(sfx_reader *reader, uint8_t *letters, size_t capacity, int *stop);

/* In a record of FASTA: takes the tract that comes next, if one does. */
const sfx_tract *sfx_take_tract(sfx_reader *reader);

/* Passes over spaces, line ends, comments, byte-order marks and GFF annotation, and returns the
 * next byte. */
int sfx_skip_filler(sfx_reader *reader);

/* Passes over the rest of this line, and the lines after it, up to a FASTA header. */
void sfx_skip_to_header(sfx_reader *reader);

/* Whether the next line is the `--` that grep puts between its matches. */
bool sfx_at_grep_separator(sfx_reader *reader);

#endif
