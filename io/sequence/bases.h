/* Packs DNA four bases to a byte, the first in the highest bits. */
#ifndef SFX_IO_BASES_H
#define SFX_IO_BASES_H

#include "io/base/bits.h"
#include "io/base/machine.h"

/* A kernel writes up to this far past the bytes that it fills. */
enum { SFX_BASES_SLACK = 32 };

/* Packs the A, C, G, T and U that `letters` starts with, but for the last few, and returns how
 * many: a multiple of 4. Lower case stops it under `upper_only`. */
size_t sfx_pack_bases(sfx_vector_level level, const uint8_t *letters, size_t count, bool upper_only,
                      uint8_t *out);

/* Packs letters that are all among those five. Zeros fill up the last byte. */
void sfx_pack_all_bases(sfx_vector_level level, const uint8_t *letters, size_t count, uint8_t *out);

#endif
