/* Writes and reads the files in which a build saves its progress. */
#include "build/state/saved.h"

#include "io/base/folder.h"

#define TAG_BUILD "BILD"
#define TAG_DATA "DATA"
#define UNFINISHED ".new"

static bool path_of(const sfx_staging *staging, const char *name, sfx_path *path) {
    return sfx_path_format(staging->job, path, "%s/%s", staging->state.text, name);
}

bool sfx_state_begin(sfx_container_writer *writer, const sfx_staging *staging, const char *name) {
    *writer = (sfx_container_writer){0};
    sfx_path unfinished;
    if (!sfx_path_format(staging->job, &unfinished, "%s" UNFINISHED, name) ||
        !sfx_writer_open(writer, staging->job, staging->state.text, unfinished.text)) {
        return false;
    }
    sfx_writer_section(writer, TAG_BUILD, &staging->build, sizeof staging->build);
    return true;
}

bool sfx_state_commit(sfx_container_writer *writer, const sfx_staging *staging, const char *name,
                      bool last) {
    const char *unfinished = writer->container.file.path.text;
    bool syncs = last || staging->shared;
    sfx_path path;
    return sfx_writer_finish(writer, syncs ? SFX_SYNC_NOW : SFX_SYNC_NEVER) &&
           sfx_lease_renew(&staging->lease) && path_of(staging, name, &path) &&
           sfx_rename(staging->job, unfinished, path.text) &&
           (!syncs || sfx_folder_sync(staging->job, staging->state.text));
}

bool sfx_state_put(const sfx_staging *staging, const char *name, const void *data, uint64_t size,
                   bool last) {
    sfx_container_writer writer;
    bool written = sfx_state_begin(&writer, staging, name);
    if (written) {
        sfx_writer_section(&writer, TAG_DATA, data, size);
        written = sfx_state_commit(&writer, staging, name, last);
    }
    sfx_writer_close(&writer);
    return written;
}

bool sfx_probe_end(sfx_job *job, const sfx_job *probe) {
    atomic_fetch_add(&job->bytes_read, atomic_load(&probe->bytes_read));
    if (!sfx_ok(probe) && probe->error.status != SFX_ERROR_INDEX) {
        sfx_record_failure(job, probe->error.status, "%s", probe->error.message);
    }
    return sfx_ok(probe) && sfx_ok(job);
}

/* Before the record is read, the build is not known. */
bool sfx_state_open_unchecked(sfx_container *file, sfx_job *probe, const sfx_staging *staging,
                              const char *name) {
    uint64_t build = 0;
    return sfx_container_open(file, probe, staging->state.text, name) &&
           sfx_container_read(file, TAG_BUILD, &build, sizeof build) &&
           (build == staging->build || staging->build == 0 ||
            sfx_damaged(probe, file->file.path.text, "it is another build's"));
}

bool sfx_state_open(sfx_container *file, sfx_job *probe, const sfx_staging *staging,
                    const char *name) {
    return sfx_state_open_unchecked(file, probe, staging, name) && sfx_container_check(file);
}

bool sfx_state_get(const sfx_staging *staging, const char *name, void *data, uint64_t size) {
    sfx_job probe = {0};
    sfx_container file;
    bool read = sfx_state_open(&file, &probe, staging, name) &&
                sfx_container_section(&file, TAG_DATA, size) != NULL &&
                sfx_container_read(&file, TAG_DATA, data, size);
    sfx_container_close(&file);
    return sfx_probe_end(staging->job, &probe) && read;
}

bool sfx_state_has(const sfx_staging *staging, const char *name) {
    sfx_path path;
    return path_of(staging, name, &path) && sfx_path_kind_of(path.text) != SFX_PATH_MISSING;
}

void sfx_state_drop(const sfx_staging *staging, const char *name) {
    sfx_path path;
    if (path_of(staging, name, &path)) {
        sfx_folder_remove(path.text);
    }
}

static bool is_no_work(const char *name) {
    return strcmp(name, SFX_STATE_RECORD) == 0 || strstr(name, UNFINISHED) != NULL;
}

bool sfx_state_holds_work(const sfx_staging *staging) {
    return !sfx_folder_all(staging->state.text, is_no_work);
}
