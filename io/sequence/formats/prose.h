/* Tells words from sequence in the line after a header, where databases put notices such as
 * "Sequence unavailable", and where editors put the rest of a long header. Any word is also a
 * peptide, so unless it is a known notice, a line counts as words only among DNA. */
#ifndef SFX_IO_PROSE_H
#define SFX_IO_PROSE_H

#include "io/sequence/lexer.h"

/* Whether the first line of `ahead` is words. `follows_dna` tells of the record before. */
bool sfx_starts_with_prose(sfx_slice ahead, bool follows_dna);

/* Whether a line is one that a database writes in place of a sequence. */
bool sfx_is_notice(sfx_slice line);

enum { SFX_LONGEST_MOLECULE = 5 };

/* Whether a line ends in a word such as `cds` or `mRNA`, which is made of nucleotide codes. */
bool sfx_names_molecule(sfx_slice line);

/* Whether the rest of a line is several words, and not the blocks of a sequence that has had
 * `letters_before`. */
bool sfx_goes_on_in_words(sfx_slice ahead, uint64_t letters_before);

typedef enum { SFX_LINE_SEQUENCE, SFX_LINE_EITHER, SFX_LINE_DESCRIPTION } sfx_line_after_header;

/* What the first line of `ahead` is, after a header like those of PIR. `has_pir` tells whether an
 * earlier record of the file was PIR. */
sfx_line_after_header sfx_judge_description(sfx_slice ahead, bool has_pir);

#endif
