/* Removes files on a thread of its own. Freeing a large file takes the kernel a while, and waits
 * for the disk where the file is being written back or its blocks are discarded. */
#ifndef SFX_IO_REMOVER_H
#define SFX_IO_REMOVER_H

#include "io/base/file.h"

enum { SFX_REMOVALS_AHEAD = 16 };

/* Only one thread at a time may use it. */
typedef struct {
    pthread_mutex_t mutex;
    pthread_cond_t changed;
    pthread_t thread;
    bool started;
    bool stopping;
    uint64_t added;
    uint64_t removed;
    sfx_path paths[SFX_REMOVALS_AHEAD];
} sfx_remover;

/* Starts from all zeros. Without a thread, the file is removed at once. */
void sfx_remove_soon(sfx_remover *remover, const char *path);

/* Waits until all are gone, and ends the thread. It can be used again. */
void sfx_remover_wait(sfx_remover *remover);

#endif
