/* Tells words from sequence in the line after a header, where databases put notices such as
 * "Sequence unavailable", and where editors put the rest of a long header. Any word is also a
 * peptide, so unless it is a known notice, a line counts as words only among DNA. */
#ifndef SFX_IO_PROSE_H
#define SFX_IO_PROSE_H

#include "io/sequence/lexer.h"

/* Whether the first line of `ahead` is words. `follows_dna` tells of the record before. */
bool sfx_starts_with_prose(sfx_slice ahead, bool follows_dna);

/* Whether the first line of `ahead` is the description that follows a header of PIR. */
bool sfx_starts_with_description(sfx_slice ahead);

#endif
