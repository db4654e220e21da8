/* Syncs a growing file in the background, on one short-lived thread at a time. */
#include "io/base/flusher.h"

#include "io/base/thread.h"

/* A disk takes some ten milliseconds for this much. */
#define BYTES_BETWEEN_SYNCS (8 * SFX_MIB)

static void *flush(void *argument) {
    sfx_flusher *self = argument;
    bool synced = sfx_file_sync(self->file);
    atomic_store(&self->busy, !synced);
    return NULL;
}

void sfx_flusher_advance(sfx_flusher *flusher, const sfx_file *file, uint64_t size) {
    if (size - flusher->synced < BYTES_BETWEEN_SYNCS || atomic_load(&flusher->busy)) {
        return;
    }
    sfx_flusher_wait(flusher);
    flusher->file = file;
    flusher->synced = size;
    atomic_store(&flusher->busy, true);
    flusher->started = sfx_thread_start(&(sfx_job){0}, &flusher->thread, flush, flusher);
}

void sfx_flusher_wait(sfx_flusher *flusher) {
    if (flusher->started) {
        pthread_join(flusher->thread, NULL);
        flusher->started = false;
    }
}
