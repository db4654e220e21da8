/* Nearly all of a genome's file is lines of A, C, G and T, or of N. Any thread can find such a
 * tract in a piece of the file, and unwrap and pack it, without knowing what came before. Whether
 * it is sequence at all, only the parser can tell: it takes a tract whole if it arrives at its
 * first byte within a record's letters, and otherwise reads the bytes as it does any others. So
 * which tracts are found changes nothing but the speed. */
#ifndef SFX_IO_TRACTS_H
#define SFX_IO_TRACTS_H

#include "io/sequence/bases.h"
#include "io/sequence/unwrap.h"

enum { SFX_LONGEST_TRACT = 32768 }; /* in bytes of the file */

/* Bases or copies of one letter, and the line ends among them. It starts with a letter. */
typedef struct {
    const uint8_t *bytes;
    const uint8_t *codes;         /* as sfx_pack_bases gives them; NULL for copies of N or n */
    const uint16_t *case_changes; /* the letters whose case is not that of the one before */
    uint16_t change_count;
    uint16_t size;
    uint16_t letters;
    uint16_t lines;
} sfx_tract;

/* Some bytes of a file's text, with their tracts in order. */
typedef struct {
    uint8_t *bytes;
    size_t size;
    const sfx_tract *tracts;
    size_t tract_count;
} sfx_input_piece;

/* One thread's means to find them. */
typedef struct {
    sfx_vector_level vector_level;
    size_t piece_size; /* the most */
    sfx_letter_set bases;
    sfx_letter_set masks[2]; /* N, and n */
    uint8_t letters[SFX_LONGEST_TRACT + SFX_UNWRAP_SLACK];
} sfx_tract_finder;

void sfx_tract_finder_init(sfx_tract_finder *finder, sfx_vector_level level, size_t piece_size);

/* The bytes that hold the tracts of a piece of up to this size. */
size_t sfx_tract_room(size_t piece_size);

/* Gives a piece its tracts, which lie in `room`. SFX_UNWRAP_SLACK bytes after the piece are
 * read too. */
void sfx_find_tracts(sfx_tract_finder *finder, sfx_input_piece *piece, void *room);

#endif
