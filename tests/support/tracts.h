/* Takes a record's letters as a build does, in tracts where they come so, and spells those out. */
#ifndef SFX_TESTS_TRACTS_H
#define SFX_TESTS_TRACTS_H

#include "io/sequence/reader.h"

/* As sfx_reader_letters. Under `finds_tracts`, `letters` needs room for SFX_LONGEST_TRACT too, and
 * `*in_tracts` grows by those that came in one. */
size_t read_letters_or_tract(sfx_reader *reader, uint8_t *letters, size_t capacity,
                             uint64_t *in_tracts);

#endif
