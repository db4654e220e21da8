/* Names the kinds of file that users bring by mistake. */
#ifndef SFX_IO_SNIFF_H
#define SFX_IO_SNIFF_H

#include "io/sequence/lexer.h"

/* What a file that starts with these bytes looks like, and what to do about it; NULL unless it is a
 * known kind. */
const char *sfx_sniff_known(sfx_slice start);

/* The same for a file that should hold records, with a guess for any other kind. */
const char *sfx_sniff(sfx_slice start);

/* Whether the first line is a feature of GFF. */
bool sfx_is_gff_line(sfx_slice start);

#endif
