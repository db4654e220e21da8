/* A short queue of paths, and the thread that empties it. */
#include "io/base/remover.h"

#include "io/base/folder.h"
#include "io/base/thread.h"

#include <stdio.h>

static void *remove_files(void *argument) {
    sfx_remover *self = argument;
    pthread_mutex_lock(&self->mutex);
    while (self->removed < self->added || !self->stopping) {
        if (self->removed == self->added) {
            pthread_cond_wait(&self->changed, &self->mutex);
            continue;
        }
        const char *path = self->paths[self->removed % SFX_REMOVALS_AHEAD].text;
        pthread_mutex_unlock(&self->mutex);
        sfx_folder_remove(path);
        pthread_mutex_lock(&self->mutex);
        self->removed++;
        pthread_cond_signal(&self->changed);
    }
    pthread_mutex_unlock(&self->mutex);
    return NULL;
}

void sfx_remove_soon(sfx_remover *remover, const char *path) {
    if (!remover->started) {
        remover->mutex = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
        remover->changed = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
        remover->started = sfx_thread_start(&(sfx_job){0}, &remover->thread, remove_files, remover);
    }
    if (!remover->started) {
        sfx_folder_remove(path);
        return;
    }
    pthread_mutex_lock(&remover->mutex);
    while (remover->added - remover->removed == SFX_REMOVALS_AHEAD) {
        pthread_cond_wait(&remover->changed, &remover->mutex);
    }
    sfx_path *place = &remover->paths[remover->added++ % SFX_REMOVALS_AHEAD];
    snprintf(place->text, sizeof place->text, "%s", path);
    pthread_cond_signal(&remover->changed);
    pthread_mutex_unlock(&remover->mutex);
}

void sfx_remover_wait(sfx_remover *remover) {
    if (!remover->started) {
        return;
    }
    pthread_mutex_lock(&remover->mutex);
    remover->stopping = true;
    pthread_cond_signal(&remover->changed);
    pthread_mutex_unlock(&remover->mutex);
    pthread_join(remover->thread, NULL);
    pthread_mutex_destroy(&remover->mutex);
    pthread_cond_destroy(&remover->changed);
    remover->started = remover->stopping = false;
}
