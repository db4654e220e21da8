/* The path's spools are files of the staging folder. A checkpoint syncs them, and then notes their
 * sizes with the counters. Only then are the files of the last one removed. */
#include "build/state/saved.h"
#include "build/whole/path.h"
#include "io/base/folder.h"

#include <inttypes.h>

enum { SPOOLS = 5 };

typedef struct {
    char name[32]; /* empty for a closed spool */
    sfx_spool_checkpoint state;
} noted_spool;

typedef struct {
    sfx_whole_progress progress;
    noted_spool spools[SPOOLS];
} checkpoint;

static sfx_spool *spool_at(sfx_whole *self, size_t i) {
    sfx_spool *spools[SPOOLS] = {&self->depths, &self->positions, &self->entries, &self->settled,
                                 &self->rows};
    return spools[i];
}

static bool path_of(const sfx_whole *self, const char *name, sfx_path *path) {
    return sfx_path_format(self->job, path, "%s/%s", self->staging->rounds.text, name);
}

bool sfx_whole_spool(const sfx_whole *self, sfx_spool *spool, const char *name, uint64_t reach) {
    sfx_path path;
    return sfx_path_format(self->job, &path, "%s/%s-%" PRIu64, self->staging->rounds.text, name,
                           reach) &&
           sfx_workspace_spool(&self->space, spool, SFX_STREAMED) &&
           sfx_spool_name(spool, path.text, self->staging->build + reach);
}

static bool remove_if_unused(void *context, const char *path) {
    bool used = false;
    for (size_t i = 0; i < SPOOLS; i++) {
        used = used || strcmp(spool_at(context, i)->blocks.file.path.text, path) == 0;
    }
    if (!used) {
        sfx_folder_remove(path);
    }
    return true;
}

void sfx_whole_sweep(sfx_whole *self) {
    sfx_folder_each(self->staging->rounds.text, remove_if_unused, self);
}

bool sfx_whole_checkpoint(sfx_whole *self) {
    checkpoint note = {.progress = self->progress};
    for (size_t i = 0; i < SPOOLS; i++) {
        sfx_spool *spool = spool_at(self, i);
        noted_spool *noted = &note.spools[i];
        if (spool->job != NULL && sfx_spool_sync(spool, &noted->state)) {
            strncat(noted->name, sfx_path_name(spool->blocks.file.path.text),
                    sizeof noted->name - 1);
        }
    }
    if (!sfx_ok(self->job) || !sfx_folder_sync(self->job, self->staging->rounds.text) ||
        !sfx_state_put(self->staging, SFX_STATE_ROUNDS, &note, sizeof note, true)) {
        return false;
    }
    sfx_whole_sweep(self);
    return true;
}

bool sfx_whole_is_sorted(const sfx_staging *staging) {
    checkpoint note;
    return sfx_state_get(staging, SFX_STATE_ROUNDS, &note, sizeof note) &&
           note.progress.step == SFX_WHOLE_SORTED;
}

/* An owner checks all of it now, and can make it again. Others check the part that they read. */
static bool reopen(sfx_whole *self, sfx_spool *spool, const noted_spool *noted) {
    sfx_path path;
    return path_of(self, noted->name, &path) && sfx_status_of(path.text).regular &&
           sfx_workspace_spool(&self->space, spool, SFX_STREAMED) &&
           sfx_spool_restore(spool, path.text, &noted->state, self->staging->role == SFX_OWNER);
}

bool sfx_whole_restore(sfx_whole *self) {
    checkpoint note;
    bool sound = sfx_state_get(self->staging, SFX_STATE_ROUNDS, &note, sizeof note);
    for (size_t i = 0; sound && i < SPOOLS; i++) {
        const noted_spool *noted = &note.spools[i];
        sound = noted->name[0] == '\0' || reopen(self, spool_at(self, i), noted);
    }
    if (sound) {
        self->progress = note.progress;
    }
    for (size_t i = 0; !sound && i < SPOOLS; i++) {
        sfx_spool_close(spool_at(self, i));
    }
    return sfx_ok(self->job);
}

void sfx_whole_forget(const sfx_staging *staging) {
    sfx_state_drop(staging, SFX_STATE_ROUNDS);
    sfx_folder_empty(staging->rounds.text);
}
