/* Copies a sequence's letters without its line ends, a vector at a time. The reader's own loop is
 * the plain twin. */
#ifndef SFX_IO_UNWRAP_H
#define SFX_IO_UNWRAP_H

#include "io/base/bits.h"
#include "io/base/machine.h"

/* A kernel reads and writes up to this far past `size`. */
enum { SFX_UNWRAP_SLACK = 128 };

typedef struct {
    size_t taken;
    size_t letters;
    uint64_t lines;
} sfx_unwrapped;

/* Takes letters and line ends, up to any other byte. It leaves a last CR, which may be half a line
 * end. `from` starts with a letter. */
typedef sfx_unwrapped (*sfx_unwrap_kernel)(uint8_t *to, const uint8_t *from, size_t size);

/* NULL for a level without one. */
sfx_unwrap_kernel sfx_unwrap_kernel_for(sfx_vector_level level);

#endif
