/* Lists a reader's windows of a mapping by last use, and gives back the pages of the oldest. */
#include "io/base/trail.h"

#include <sys/mman.h>

static void give_back(sfx_trail_window window) {
    if (window.size > 0) {
        madvise((void *)window.bytes, window.size, MADV_DONTNEED);
    }
}

static sfx_trail_window window_at(const uint8_t *mapping, uint64_t size, const uint8_t *address) {
    uint64_t offset = (uint64_t)(address - mapping);
    uint64_t into = (uintptr_t)address % SFX_TRAIL_WINDOW;
    uint64_t begin = offset - sfx_min(offset, into);
    uint64_t end = sfx_min(size, offset + SFX_TRAIL_WINDOW - into);
    return (sfx_trail_window){mapping + begin, end - begin};
}

void sfx_trail_touch(sfx_trail *trail, const uint8_t *mapping, uint64_t size, const void *address) {
    sfx_trail_window window = window_at(mapping, size, address);
    size_t at = 0;
    while (at + 1 < SFX_TRAIL_WINDOWS && trail->windows[at].bytes != window.bytes) {
        at++;
    }
    if (trail->windows[at].bytes != window.bytes) {
        give_back(trail->windows[at]);
    }
    memmove(trail->windows + 1, trail->windows, at * sizeof window);
    trail->windows[0] = window;
}

void sfx_trail_clear(sfx_trail *trail) {
    for (size_t at = 0; at < SFX_TRAIL_WINDOWS; at++) {
        give_back(trail->windows[at]);
    }
    *trail = (sfx_trail){0};
}
