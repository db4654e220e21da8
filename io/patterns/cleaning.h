/* From a pattern as it is typed to the letters that it means. Only what cannot change the meaning
 * is taken out: spaces, quotes, the marks of an oligo's ends, bonds and cut sites, and a protein's
 * stop sign. Anything else stays, for a warning to name. */
#ifndef SFX_IO_CLEANING_H
#define SFX_IO_CLEANING_H

#include "io/sequence/lexer.h"

/* Without the spaces, of any kind, at its ends. */
sfx_slice sfx_trim(sfx_slice text);

/* Writes the letters, which are no more than were typed, and a 0. Returns how many. `out` may be
 * where they were typed. */
size_t sfx_clean_pattern(sfx_alphabet alphabet, sfx_slice typed, char *out);

/* Copies text without its spaces, likewise. */
size_t sfx_remove_spaces(sfx_slice text, char *out);

#endif
