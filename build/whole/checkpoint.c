/* The path's spools are files of the staging folder. A checkpoint syncs them, and then notes their
 * sizes and digests with the counters. Only then are the files of the last one removed. */
#include "build/resume/state.h"
#include "build/whole/whole.h"
#include "io/base/folder.h"

#include <inttypes.h>

enum { SPOOLS = 5 };

typedef struct {
    char name[32]; /* empty for a closed spool */
    uint64_t size;
    uint64_t digest;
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
           sfx_spool_name(spool, path.text, 0, SFX_SPOOL_APPEND);
}

static bool remove_if_unused(void *context, const char *path) {
    bool used = false;
    for (size_t i = 0; i < SPOOLS; i++) {
        used = used || strcmp(spool_at(context, i)->file.path.text, path) == 0;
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
        if (spool->job != NULL && sfx_spool_sync(spool)) {
            strncat(noted->name, sfx_path_name(spool->file.path.text), sizeof noted->name - 1);
            noted->size = sfx_spool_size(spool);
            noted->digest = sfx_digest_value(&spool->digest);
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

/* Rows that are about to be verified need no digest, which would make each task read them all. */
static bool reopen(sfx_whole *self, sfx_spool *spool, const noted_spool *noted) {
    sfx_spool_use use = self->staging->role == SFX_OWNER ? SFX_SPOOL_APPEND
                        : self->plan->facts.verified     ? SFX_SPOOL_READ
                                                         : SFX_SPOOL_READ_DIGESTED;
    sfx_path path;
    return path_of(self, noted->name, &path) && sfx_status_of(path.text).regular &&
           sfx_status_of(path.text).size >= noted->size &&
           sfx_workspace_spool(&self->space, spool, SFX_STREAMED) &&
           sfx_spool_name(spool, path.text, noted->size, use) &&
           (use == SFX_SPOOL_READ || sfx_digest_value(&spool->digest) == noted->digest);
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
