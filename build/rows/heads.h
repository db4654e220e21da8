/* Reads from the text how each row's suffix begins: the one random access that a row costs. */
#ifndef SFX_BUILD_ROWS_HEADS_H
#define SFX_BUILD_ROWS_HEADS_H

#include "build/rows/rows.h"
#include "io/text/text.h"

/* Fills in `codes`, and the rows' heads and `preceding` unless those are NULL. Rows without heads
 * are of DNA in one segment. Returns the rank of a row whose position is out of range, or
 * SFX_ROWS_RIGHT. */
uint64_t sfx_find_heads(const sfx_text *text, sfx_rows *rows);

/* Its first part, for a caller that finds the heads itself: checks the range, and sets
 * `head_before`. */
uint64_t sfx_begin_heads(const sfx_text *text, sfx_rows *rows);

#endif
