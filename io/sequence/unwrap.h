/* Copies a sequence's letters without its line ends, a vector at a time. Which bytes are letters, a
 * set says, so that the caller gets to see each unusual one. */
#ifndef SFX_IO_UNWRAP_H
#define SFX_IO_UNWRAP_H

#include "io/base/bits.h"
#include "io/base/machine.h"

/* A kernel reads and writes up to this far past `size`. */
enum { SFX_UNWRAP_SLACK = 128 };

/* Of ASCII characters. */
typedef struct {
    uint8_t columns[16]; /* by a byte's low four bits: a bit for each value of its high four */
    bool holds[256];
} sfx_letter_set;

/* The letters, which are in upper case, and their lower case. */
void sfx_letter_set_init(sfx_letter_set *set, const char *letters);

/* Adds one character, in its own case only. */
void sfx_letter_set_add(sfx_letter_set *set, uint8_t letter);

typedef struct {
    size_t taken;
    size_t letters;
    uint64_t lines;
} sfx_unwrapped;

/* Takes letters and line ends, up to any other byte. It leaves a last CR, which may be half a line
 * end. `from` starts with a letter. */
typedef sfx_unwrapped (*sfx_unwrap_kernel)(uint8_t *to, const uint8_t *from, size_t size,
                                           const sfx_letter_set *set);

/* The kernel of a level without vectors stops at a line end, and stays within `size`. */
sfx_unwrap_kernel sfx_unwrap_kernel_for(sfx_vector_level level);

#endif
