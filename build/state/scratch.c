/* Creates and removes scratch folders, and the notes of where they lie. */
#include "build/state/scratch.h"

#include "io/base/folder.h"

#include <inttypes.h>
#include <stdlib.h>
#include <sys/random.h>

#define NOTE_PREFIX "scratch-"
#define FOLDER_PREFIX "suffice-"

static bool write_note(const sfx_staging *staging) {
    const char *folder = staging->scratch.text;
    sfx_file note;
    bool written = sfx_file_create(&note, staging->job, staging->scratch_note.text) &&
                   sfx_file_write_at(&note, 0, folder, strlen(folder));
    return sfx_file_close(&note) && written;
}

bool sfx_scratch_create(sfx_staging *staging, const char *parent) {
    sfx_job *job = staging->job;
    uint64_t id = 0;
    sfx_path resolved;
    if (getentropy(&id, sizeof id) != 0) {
        return sfx_fail_errno(job, "getentropy", "draw random numbers");
    }
    job->scratch_folder = staging->scratch.text;
    if (!sfx_path_format(job, &staging->scratch_note, "%s/" NOTE_PREFIX "%016" PRIx64,
                         staging->root.text, id)) {
        return false;
    }
    if (parent == NULL) {
        staging->scratch = staging->scratch_note;
    } else if (realpath(parent, resolved.text) == NULL) {
        return sfx_fail_errno(job, parent, "create a scratch folder");
    } else if (!sfx_path_format(job, &staging->scratch, "%s/" FOLDER_PREFIX "%016" PRIx64,
                                resolved.text, id) ||
               !write_note(staging)) {
        return false;
    }
    return sfx_folder_create(job, staging->scratch.text, 0700);
}

/* Only a folder that has the note's own random name is removed. */
static void remove_noted(const char *note_path) {
    sfx_job quiet = {0};
    sfx_file note = {0};
    sfx_path folder = {{0}};
    if (sfx_status_of(note_path).regular && sfx_file_open(&note, &quiet, note_path)) {
        sfx_file_read(&note, folder.text, sizeof folder.text - 1);
    }
    sfx_file_close(&note);
    const char *name = sfx_path_name(folder.text);
    if (strncmp(name, FOLDER_PREFIX, strlen(FOLDER_PREFIX)) == 0 &&
        strcmp(name + strlen(FOLDER_PREFIX), sfx_path_name(note_path) + strlen(NOTE_PREFIX)) == 0) {
        sfx_folder_remove(folder.text);
    }
    sfx_folder_remove(note_path);
}

void sfx_scratch_remove(const sfx_staging *staging) {
    sfx_folder_remove(staging->scratch.text);
    sfx_folder_remove(staging->scratch_note.text);
}

static bool remove_if_note(void *context, const char *path) {
    (void)context;
    if (strncmp(sfx_path_name(path), NOTE_PREFIX, strlen(NOTE_PREFIX)) == 0) {
        remove_noted(path);
    }
    return true;
}

void sfx_scratch_remove_all(const sfx_staging *staging) {
    sfx_folder_each(staging->root.text, remove_if_note, NULL);
}
