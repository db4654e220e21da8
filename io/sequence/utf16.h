/* Turns UTF-16 into UTF-8. A byte-order mark is passed on, and a reversed one changes the order, so
 * joined files may differ in it. Half a surrogate pair becomes U+FFFD. */
#ifndef SFX_IO_UTF16_H
#define SFX_IO_UTF16_H

#include "io/base/bits.h"

enum { SFX_UTF16_PROBE_SIZE = 4 };

typedef struct {
    bool big_endian;
    uint32_t pending; /* the first half of a surrogate pair, or 0 */
} sfx_utf16;

/* Whether a file that starts with these bytes is UTF-16: by its mark, or unless `needs_mark` by two
 * ASCII characters. */
bool sfx_utf16_detect(sfx_utf16 *state, const uint8_t *bytes, size_t size, bool needs_mark);

/* Writes at most 3 * (units + 1) bytes, and returns how many. */
size_t sfx_utf16_convert(sfx_utf16 *state, const uint8_t *in, size_t units, uint8_t *out);

#endif
