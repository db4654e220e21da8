/* Keeps a reader of mapped files small. A trail remembers the last few windows of memory that the
 * reader touched, and gives back the pages of each window that it forgets. They stay in the page
 * cache, and return when any thread touches them again. */
#ifndef SFX_IO_TRAIL_H
#define SFX_IO_TRAIL_H

#include "io/base/bits.h"

/* One page fault may map a whole aligned window, but never more. */
enum { SFX_TRAIL_WINDOW = 2 << 20, SFX_TRAIL_WINDOWS = 4 };

typedef struct {
    const uint8_t *bytes;
    uint64_t size;
} sfx_trail_window;

/* Start from all zeros. */
typedef struct {
    sfx_trail_window windows[SFX_TRAIL_WINDOWS]; /* the latest first */
} sfx_trail;

/* Notes a read at `address`, within the `size` bytes that sfx_file_map gave as `mapping`. */
void sfx_trail_touch(sfx_trail *trail, const uint8_t *mapping, uint64_t size, const void *address);

/* Gives back every window. */
void sfx_trail_clear(sfx_trail *trail);

#endif
