/* Tells a forward primer from a reverse one, by the words of its name or of its column's heading.
 */
#ifndef SFX_IO_PATTERN_DIRECTIONS_H
#define SFX_IO_PATTERN_DIRECTIONS_H

#include "io/sequence/lexer.h"

typedef enum { SFX_NO_DIRECTION, SFX_FORWARD_PRIMER, SFX_REVERSE_PRIMER } sfx_direction;

/* Of a cell that holds nothing but a word such as F or Reverse, with or without "primer". */
sfx_direction sfx_direction_of_cell(sfx_slice cell);

/* Of a heading that has such words for only one direction. */
sfx_direction sfx_direction_of_heading(const char *heading);

/* Of the last such word in a name. Writes the stem, which is the name without that word and the
 * sign before it, and a 0: "gyrA_1" for gyrA_1_LEFT and for gyrA_F1. */
sfx_direction sfx_direction_of_name(const char *name, char *stem);

/* Finds the forward and the reverse primer among two or more columns of sequence, by their
 * headings. Two that say nothing are taken in order. False if the headings leave a doubt. */
bool sfx_choose_primer_columns(const char *const *headings, size_t count, size_t chosen[2]);

#endif
