/* The path's tapes and sorters are files of the staging folder. A checkpoint notes them with the
 * counters. Only then are the files of the last one removed.
 *
 * A checkpoint outlasts a kill without being synced, and restoring compares every checksum. So
 * syncing guards only against the loss of a node, and starts once enough work is at stake. */
#include "build/state/saved.h"
#include "build/whole/path.h"
#include "io/base/folder.h"

#include <stdlib.h>

#define TAG_PROGRESS "PROG"
#define TAG_FILES "FILS"

enum { TAPES = 4, SORTERS = 2, SECONDS_WORTH_SYNCING = 300 };

typedef struct {
    sfx_tape *tapes[TAPES];
    sfx_sorter *sorters[SORTERS];
} holdings;

static holdings holdings_of(sfx_whole *self) {
    return (holdings){{&self->rows, &self->frames, &self->tied, &self->lcps},
                      {&self->entries, &self->settled}};
}

/* The files of one of the tapes and then the sorters, or NULL if that is closed. */
static const sfx_file_set *files_of(sfx_whole *self, size_t holding) {
    holdings all = holdings_of(self);
    if (holding < TAPES) {
        return all.tapes[holding]->space == NULL ? NULL : &all.tapes[holding]->files;
    }
    const sfx_partitions *set = all.sorters[holding - TAPES]->partitions;
    return set == NULL ? NULL : &set->files;
}

static bool is_open(sfx_whole *self, uint64_t number) {
    bool found = false;
    for (size_t i = 0; i < TAPES + SORTERS; i++) {
        found = found || (files_of(self, i) != NULL && files_of(self, i)->number == number);
    }
    return found;
}

static uint64_t first_unused_number(sfx_whole *self) {
    uint64_t number = 0;
    for (size_t i = 0; i < TAPES + SORTERS; i++) {
        number =
            files_of(self, i) == NULL ? number : sfx_max(number, files_of(self, i)->number + 1);
    }
    return number;
}

/* A run that was killed may also have added a deposit to the settled suffixes. */
static bool is_in_use(sfx_whole *self, const char *path, uint64_t *writer) {
    char *rest = NULL;
    uint64_t number = strtoull(sfx_path_name(path), &rest, 10);
    const sfx_partitions *settled = self->settled.partitions;
    if (!is_open(self, number) || *rest != '-') {
        return false;
    }
    *writer = strtoull(rest + 1, NULL, 10);
    return settled == NULL || number != settled->files.number || *writer < settled->deposits;
}

static bool remove_if_unused(void *whole, const char *path) {
    if (!is_in_use(whole, path, &(uint64_t){0})) {
        sfx_workspace_remove(&((sfx_whole *)whole)->space, path);
    }
    return true;
}

typedef struct {
    sfx_whole *whole;
    bool waits;
} syncing;

static bool sync_if_own(void *context, const char *path) {
    const syncing *self = context;
    const sfx_workspace *space = &self->whole->space;
    uint64_t writer = 0;
    sfx_file file = {0};
    bool ok = !is_in_use(self->whole, path, &writer) ||
              writer % sfx_members(space) != sfx_member(space) ||
              (sfx_file_reopen(&file, space->job, path) && (!self->waits || sfx_file_sync(&file)));
    if (file.job != NULL && !self->waits) {
        sfx_file_start_sync(&file, 0, 0);
    }
    sfx_file_close(&file);
    return ok && sfx_poll(space->job);
}

/* All files start on their way before any is waited for. */
static bool sync_files(sfx_whole *self) {
    const char *folder = self->staging->rounds.text;
    sfx_folder_each(folder, sync_if_own, &(syncing){self, false});
    sfx_folder_each(folder, sync_if_own, &(syncing){self, true});
    return sfx_ok(self->job) && sfx_folder_sync(self->job, folder);
}

/* No member may go on to new files before the folder has been listed; nor, if the names are a
 * killed run's and will be used again, before they are gone. */
static bool sweep(sfx_whole *self, bool waits) {
    if (self->staging->role == SFX_OWNER && sfx_lease_renew(&self->staging->lease)) {
        sfx_folder_each(self->staging->rounds.text, remove_if_unused, self);
    }
    if (waits) {
        sfx_remover_wait(self->space.remover);
    }
    sfx_workspace_forget_retired(&self->space);
    return sfx_workspace_meet(&self->space);
}

static bool write_note(sfx_whole *self, bool syncs) {
    holdings all = holdings_of(self);
    sfx_container_writer note = {0};
    bool written = sfx_state_begin(&note, self->staging, SFX_STATE_ROUNDS);
    if (written) {
        sfx_writer_section(&note, TAG_PROGRESS, &self->progress, sizeof self->progress);
        sfx_writer_begin(&note, TAG_FILES, 0);
        for (size_t i = 0; i < TAPES; i++) {
            sfx_tape_save(all.tapes[i], &note);
        }
        for (size_t i = 0; i < SORTERS; i++) {
            sfx_partitions_save(all.sorters[i]->partitions, &note);
        }
        written = sfx_state_commit(&note, self->staging, SFX_STATE_ROUNDS, syncs);
    }
    sfx_writer_close(&note);
    return written;
}

/* A stage of a job array always syncs, since it is all that later stages have. */
bool sfx_whole_checkpoint(sfx_whole *self) {
    double now = sfx_machine_seconds();
    self->progress.seconds += now - self->noted;
    self->noted = now;
    uint64_t syncs = self->progress.seconds >= SECONDS_WORTH_SYNCING ||
                     (self->staging->shared && self->space.team == NULL) ||
                     self->settings->tuning.syncs_checkpoints;
    return sfx_workspace_least(&self->space, &syncs) && (!syncs || sync_files(self)) &&
           sfx_workspace_meet(&self->space) &&
           (self->staging->role != SFX_OWNER || write_note(self, syncs)) && sweep(self, false);
}

/* Close the note even if this fails. */
static bool open_note(sfx_container *note, sfx_job *probe, const sfx_staging *staging,
                      sfx_whole_progress *progress) {
    return sfx_state_open(note, probe, staging, SFX_STATE_ROUNDS) &&
           sfx_container_read(note, TAG_PROGRESS, progress, sizeof *progress);
}

uint64_t sfx_whole_saved_step(const sfx_staging *staging) {
    sfx_job probe = {0};
    sfx_container note;
    sfx_whole_progress progress = {0};
    open_note(&note, &probe, staging, &progress);
    sfx_container_close(&note);
    return sfx_probe_end(staging->job, &probe) ? progress.step : SFX_WHOLE_UNSORTED;
}

static bool read_note(sfx_whole *self, sfx_whole_progress *progress) {
    holdings all = holdings_of(self);
    sfx_job probe = {0};
    sfx_container note;
    sfx_cursor files = {0};
    bool ok = open_note(&note, &probe, self->staging, progress) &&
              sfx_container_cursor(&note, TAG_FILES, &files);
    for (size_t i = 0; ok && i < TAPES; i++) {
        ok = sfx_tape_restore(all.tapes[i], &self->space, &files);
    }
    for (size_t i = 0; ok && i < SORTERS; i++) {
        ok = sfx_sorter_restore(all.sorters[i], &self->space, &files);
    }
    sfx_cursor_close(&files);
    sfx_container_close(&note);
    return sfx_probe_end(self->job, &probe) && ok;
}

static bool files_are_sound(sfx_whole *self) {
    holdings all = holdings_of(self);
    bool sound = true;
    for (size_t i = 0; i < TAPES; i++) {
        sound = sound && sfx_tape_is_sound(all.tapes[i]);
    }
    for (size_t i = 0; i < SORTERS; i++) {
        sfx_partitions *set = all.sorters[i]->partitions;
        sound = sound && (set == NULL || sfx_partitions_are_sound(set));
    }
    return sound;
}

/* An owner and its team check all now, and can make it again. A task checks what it reads. */
bool sfx_whole_restore(sfx_whole *self, bool resumed) {
    holdings all = holdings_of(self);
    sfx_whole_progress progress = {0};
    self->space.phase = "plan";
    sfx_staging_refresh(self->staging);
    uint64_t sound = resumed && read_note(self, &progress) &&
                     (self->staging->role == SFX_TASK || files_are_sound(self));
    if (sfx_workspace_least(&self->space, &sound) && sound) {
        self->progress = progress;
        self->space.shared_files = first_unused_number(self);
        return sweep(self, true);
    }
    for (size_t i = 0; i < TAPES; i++) {
        sfx_tape_close(all.tapes[i]);
    }
    for (size_t i = 0; i < SORTERS; i++) {
        sfx_sorter_close(all.sorters[i]);
    }
    if (sfx_ok(self->job) && self->staging->role == SFX_OWNER) {
        sfx_whole_forget(self->staging);
    }
    return sfx_ok(self->job) && sweep(self, true);
}

void sfx_whole_forget(const sfx_staging *staging) {
    sfx_state_drop(staging, SFX_STATE_ROUNDS);
    sfx_folder_empty(staging->rounds.text);
}
