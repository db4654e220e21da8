/* Syncs a growing file now and then on a thread of its own. Writes that have left the kernel may
 * still wait in a disk's or a server's cache, and the last sync would wait for them all. */
#ifndef SFX_IO_FLUSHER_H
#define SFX_IO_FLUSHER_H

#include "io/base/file.h"

/* All zeros is an idle one. */
typedef struct {
    const sfx_file *file;
    uint64_t synced; /* the file's size when the last sync began */
    bool started;
    atomic_bool busy;
    pthread_t thread;
} sfx_flusher;

/* Tells it the file's size. A failed sync sticks to the file's job. */
void sfx_flusher_advance(sfx_flusher *flusher, const sfx_file *file, uint64_t size);

/* Call this before the file is closed. */
void sfx_flusher_wait(sfx_flusher *flusher);

#endif
