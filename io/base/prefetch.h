/* Prefetching in bursts. A prefetch that misses the TLB holds its place in the processor's window
 * until the page walk ends, so prefetches spread through other work overlap few walks. Collected
 * and issued back to back, they overlap many. */
#ifndef SFX_IO_PREFETCH_H
#define SFX_IO_PREFETCH_H

#include "io/base/bits.h"

enum { SFX_BURST = 128 };

/* Start from all zeros. */
typedef struct {
    const void *addresses[SFX_BURST];
    size_t count;
} sfx_prefetcher;

SFX_INLINE void sfx_prefetch_flush(sfx_prefetcher *prefetcher) {
    for (size_t i = 0; i < prefetcher->count; i += 2) {
        __builtin_prefetch(prefetcher->addresses[i], 0, 2);
        __builtin_prefetch(prefetcher->addresses[i + 1], 0, 2);
    }
    prefetcher->count = 0;
}

/* Asks for the first and the last byte of something that may straddle two cache lines. */
SFX_INLINE void sfx_prefetch_pair(sfx_prefetcher *prefetcher, const void *first, const void *last) {
    prefetcher->addresses[prefetcher->count++] = first;
    prefetcher->addresses[prefetcher->count++] = last;
    if (prefetcher->count == SFX_BURST) {
        sfx_prefetch_flush(prefetcher);
    }
}

#endif
