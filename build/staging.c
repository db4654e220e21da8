#include "build/staging.h"

#include "io/base/folder.h"
#include "io/format/container.h"
#include "io/format/layout.h"

#include <inttypes.h>
#include <stdlib.h>

#define LOCK_NAME "suffice.lock"

static bool never(const char *name) {
    (void)name;
    return false;
}

static bool is_not_lock(const char *name) {
    return strcmp(name, LOCK_NAME) != 0;
}

static bool is_empty_folder(const char *path) {
    return sfx_folder_all(path, never);
}

/* Makes the path absolute and free of links, so that every spelling of it takes the same lock. */
static bool resolve_target(sfx_staging *staging, const char *index) {
    sfx_job *job = staging->job;
    if (realpath(index, staging->target.text) != NULL) {
        return true;
    }
    sfx_path trimmed;
    sfx_path parent;
    sfx_path resolved;
    size_t length = strlen(index);
    while (length > 1 && index[length - 1] == '/') {
        length--;
    }
    if (!sfx_path_format(job, &trimmed, "%.*s", (int)length, index)) {
        return false;
    }
    const char *name = sfx_path_name(trimmed.text);
    return sfx_path_format(job, &parent, "%.*s.", (int)(name - trimmed.text), trimmed.text) &&
           (realpath(parent.text, resolved.text) != NULL ||
            sfx_fail_errno(job, index, "create the index")) &&
           sfx_path_format(job, &staging->target, "%s/%s", resolved.text, name);
}

/* Whether a file of the folder, even one of a damaged index, ends as ours do. */
static bool has_our_footer(const char *folder, const char *name) {
    sfx_job quiet = {0};
    sfx_path path;
    sfx_file file = {0};
    sfx_footer footer;
    bool ours =
        sfx_path_format(&quiet, &path, "%s/%s", folder, name) &&
        sfx_file_open(&file, &quiet, path.text) && sfx_file_size(&file) >= sizeof footer &&
        sfx_file_read_at(&file, sfx_file_size(&file) - sizeof footer, &footer, sizeof footer) &&
        memcmp(footer.magic, SFX_MAGIC, sizeof footer.magic) == 0;
    sfx_file_close(&file);
    return ours;
}

static bool check_target(const sfx_staging *staging) {
    const char *target = staging->target.text;
    if (sfx_path_kind_of(target) == SFX_PATH_MISSING || is_empty_folder(target)) {
        return true;
    }
    if (!has_our_footer(target, SFX_FILE_MANIFEST) && !has_our_footer(target, SFX_FILE_TEXT)) {
        return sfx_fail(staging->job, SFX_ERROR_INPUT,
                        "%s: exists and is not an index; choose another name", target);
    }
    if (!sfx_folder_all(target, sfx_is_index_file)) {
        return sfx_fail(staging->job, SFX_ERROR_INPUT,
                        "%s: holds other files beside an index; move them out first", target);
    }
    return staging->force || sfx_fail(staging->job, SFX_ERROR_INPUT,
                                      "%s: is an index already; --force replaces it", target);
}

static bool take_root(sfx_staging *staging) {
    sfx_job *job = staging->job;
    const char *root = staging->root.text;
    if (sfx_path_kind_of(root) != SFX_PATH_MISSING && !is_empty_folder(root) &&
        (sfx_path_kind_of(root) != SFX_PATH_FOLDER || sfx_folder_all(root, is_not_lock))) {
        return sfx_fail(job, SFX_ERROR_INPUT, "%s: is in the way; the build needs that name", root);
    }
    sfx_path lock;
    bool busy = false;
    if (!sfx_path_format(job, &lock, "%s/" LOCK_NAME, root) ||
        !sfx_folder_create(job, root, 0777)) {
        return false;
    }
    if (!sfx_lock(&staging->lock, job, lock.text, &busy)) {
        staging->owned = is_empty_folder(root);
        return false;
    }
    staging->owned = !busy;
    return !busy || sfx_fail(job, SFX_ERROR_INPUT, "%s: another build is writing this index",
                             staging->target.text);
}

/* The name follows from the index's, so a later build finds what a killed one left. */
static bool name_scratch(sfx_staging *staging, const char *scratch) {
    const char *target = staging->target.text;
    return scratch == NULL
               ? sfx_path_format(staging->job, &staging->scratch, "%s/scratch", staging->root.text)
               : sfx_path_format(staging->job, &staging->scratch, "%s/suffice-%016" PRIx64, scratch,
                                 (uint64_t)XXH3_64bits(target, strlen(target)));
}

static bool create_afresh(sfx_job *job, const sfx_path *folder, uint32_t mode) {
    sfx_folder_remove(folder->text);
    return sfx_folder_create(job, folder->text, mode);
}

bool sfx_staging_open(sfx_staging *staging, sfx_job *job, const char *index, const char *scratch,
                      bool force) {
    staging->job = job;
    staging->force = force;
    job->scratch_folder = staging->scratch.text;
    return resolve_target(staging, index) && check_target(staging) &&
           sfx_path_format(job, &staging->root, "%s.partial", staging->target.text) &&
           sfx_path_format(job, &staging->index, "%s/index", staging->root.text) &&
           sfx_path_format(job, &staging->state, "%s/state", staging->root.text) &&
           name_scratch(staging, scratch) && take_root(staging) &&
           create_afresh(job, &staging->index, 0777) && create_afresh(job, &staging->state, 0777) &&
           create_afresh(job, &staging->scratch, 0700);
}

bool sfx_staging_publish(sfx_staging *staging) {
    sfx_job *job = staging->job;
    const char *target = staging->target.text;
    sfx_path aside;
    sfx_path parent;
    if (!check_target(staging) || !sfx_path_format(job, &aside, "%s/old", staging->state.text) ||
        !sfx_path_format(job, &parent, "%s/..", staging->root.text)) {
        return false;
    }
    bool replacing = sfx_path_kind_of(target) != SFX_PATH_MISSING && !is_empty_folder(target);
    bool moved = replacing ? sfx_folder_replace(job, staging->index.text, target, aside.text)
                           : sfx_rename(job, staging->index.text, target);
    /* The index is whole and in place, so this is no reason to call the build failed. */
    sfx_job last_step = {0};
    if (moved && !sfx_folder_sync(&last_step, parent.text)) {
        sfx_log(job, SFX_LOG_WARNING, "%s", last_step.error.message);
    }
    return moved;
}

void sfx_staging_close(sfx_staging *staging) {
    if (staging->owned) {
        sfx_folder_remove(staging->scratch.text);
        sfx_folder_remove(staging->index.text);
        sfx_folder_remove(staging->state.text);
        sfx_folder_remove(staging->root.text);
    }
    sfx_file_close(&staging->lock);
    /* NFS keeps a removed file in its folder for as long as it is open. */
    if (staging->owned && is_empty_folder(staging->root.text)) {
        sfx_folder_remove(staging->root.text);
    }
    staging->owned = false;
}
