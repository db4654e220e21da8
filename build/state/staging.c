/* Opens, locks, publishes and removes the folder in which a build works. */
#include "build/state/staging.h"

#include "build/state/saved.h"
#include "build/state/scratch.h"
#include "io/base/folder.h"
#include "io/format/container.h"
#include "io/format/layout.h"
#include "io/text/make_text.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define LOCK_NAME "suffice.lock"
#define ASIDE_PREFIX "old-"
#define ALIGNERS "aligners"

/* The bytes of the lock file. An owner locks all but the followers', and tasks share the first.
 * Leases are for the same numbers. */
enum {
    BUILD_BYTE,
    FIRST_SHARD_BYTE,
    FOLLOWERS_BYTE = FIRST_SHARD_BYTE + SFX_MOST_TEXTS * SFX_MAX_SHARDS
};

static bool never(const char *name) {
    (void)name;
    return false;
}

static bool holds_no_data(const char *name) {
    return strcmp(name, LOCK_NAME) == 0 || strcmp(name, SFX_REFRESH_NAME) == 0 ||
           sfx_is_lease_name(name);
}

static bool is_empty_folder(const char *path) {
    return sfx_folder_all(path, never);
}

/* Makes all but the path's last name absolute and free of links. That name is kept, since a prefix
 * is often a link to a genome that lies elsewhere. */
static bool resolve_prefix(sfx_staging *staging, const char *index) {
    sfx_job *job = staging->job;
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
           sfx_path_format(job, &staging->prefix, "%s/%s", resolved.text, name);
}

/* Every spelling of the index's name takes the same lock. */
static bool resolve_target(sfx_staging *staging, const char *index) {
    if (!resolve_prefix(staging, index)) {
        return false;
    }
    if (staging->aligner != NULL) {
        return sfx_path_format(staging->job, &staging->target, "%s.%s", staging->prefix.text,
                               staging->aligner);
    }
    if (realpath(index, staging->target.text) == NULL) {
        staging->target = staging->prefix;
    }
    return true;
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

bool sfx_staging_check_target(const sfx_staging *staging) {
    const char *target = staging->target.text;
    if (staging->aligner != NULL || sfx_path_kind_of(target) == SFX_PATH_MISSING ||
        is_empty_folder(target)) {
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

bool sfx_not_prepared(const sfx_staging *staging, const char *why) {
    return sfx_fail(staging->job, SFX_ERROR_INDEX, "%s: %s; run --stage prepare first",
                    staging->root.text, why);
}

static bool refuse_second_build(const sfx_staging *staging) {
    return sfx_fail(staging->job, SFX_ERROR_INPUT, "%s: another build is writing this index",
                    staging->target.text);
}

static bool lease(sfx_staging *staging, uint64_t first, uint64_t end) {
    return sfx_lease_take(&staging->lease, staging->job, staging->root.text, first, end);
}

/* A task leases its shards once it knows them, and writes nothing before. A follower's lease only
 * keeps out the next owner, should its own be killed. */
static bool lock_for_role(sfx_staging *staging) {
    const sfx_file *lock = &staging->lock;
    switch (staging->role) {
    case SFX_OWNER:
        return sfx_lock(lock, SFX_LOCK_EXCLUSIVE, BUILD_BYTE, FOLLOWERS_BYTE + 1) &&
               sfx_lock(lock, SFX_UNLOCK, FOLLOWERS_BYTE, 1) &&
               lease(staging, BUILD_BYTE, FOLLOWERS_BYTE + 1) &&
               sfx_lease_is_alone(&staging->lease);
    case SFX_TASK:
        return sfx_lock(lock, SFX_LOCK_SHARED, BUILD_BYTE, 1);
    default:
        return sfx_lock(lock, SFX_LOCK_SHARED, FOLLOWERS_BYTE, 1) &&
               lease(staging, FOLLOWERS_BYTE, FOLLOWERS_BYTE + 1);
    }
}

bool sfx_staging_lock_shards(sfx_staging *staging, uint64_t text, uint64_t first, uint64_t end) {
    first += FIRST_SHARD_BYTE + text * SFX_MAX_SHARDS;
    end += FIRST_SHARD_BYTE + text * SFX_MAX_SHARDS;
    sfx_lease_release(&staging->lease);
    return (sfx_lock(&staging->lock, SFX_LOCK_EXCLUSIVE, first, end - first) &&
            lease(staging, first, end) && sfx_lease_is_alone(&staging->lease)) ||
           sfx_fail(staging->job, SFX_ERROR_INPUT,
                    "%s: another task or build is writing these shards", staging->target.text);
}

void sfx_staging_refresh(const sfx_staging *staging) {
    const sfx_path *folders[] = {&staging->index, &staging->state, &staging->rounds};
    for (size_t i = 0; i < SFX_COUNT_OF(folders); i++) {
        sfx_folder_refresh(folders[i]->text);
    }
}

/* Listing the folder around it is the one way to refresh that without writing there. */
static void refresh_from_outside(const sfx_staging *staging) {
    sfx_path parent = staging->root;
    strrchr(parent.text, '/')[1] = '\0';
    is_empty_folder(parent.text);
    sfx_folder_refresh(staging->root.text);
}

static bool take_root(sfx_staging *staging) {
    sfx_job *job = staging->job;
    const char *root = staging->root.text;
    sfx_path lock;
    if (!sfx_path_format(job, &lock, "%s/" LOCK_NAME, root)) {
        return false;
    }
    refresh_from_outside(staging);
    if (sfx_path_kind_of(lock.text) == SFX_PATH_MISSING) {
        if (!sfx_staging_check_target(staging)) {
            return false;
        }
        if (staging->role == SFX_FOLLOWER) {
            return sfx_fail(job, SFX_ERROR_INPUT,
                            "%s: is not on a file system that all processes share", root);
        }
        if (staging->joins) {
            return sfx_not_prepared(staging, "no earlier stage has run");
        }
        if (sfx_path_kind_of(root) != SFX_PATH_MISSING && !sfx_folder_all(root, holds_no_data)) {
            return sfx_fail(job, SFX_ERROR_INPUT, "%s: is in the way; the build needs that name",
                            root);
        }
    }
    if (!sfx_folder_create(job, root, 0777) || !sfx_file_reopen(&staging->lock, job, lock.text)) {
        return false;
    }
    staging->lock.written = false; /* it stays empty, and is closed after publishing */
    staging->locked = lock_for_role(staging);
    return staging->locked || refuse_second_build(staging);
}

static bool inside(sfx_job *job, const sfx_path *folder, const char *name, sfx_path *path) {
    return sfx_path_format(job, path, "%s/%s", folder->text, name);
}

/* The folder in `parent` that holds a text's index/, state/ and rounds/. */
static bool home_of(sfx_job *job, const sfx_path *parent, const char *name, sfx_path *home) {
    return name == NULL ? sfx_path_format(job, home, "%s", parent->text)
                        : sfx_path_format(job, home, "%s/" ALIGNERS "/%s", parent->text, name);
}

void sfx_staging_turn_to(sfx_staging *staging, const char *name, sfx_identity text) {
    sfx_job *job = staging->job;
    sfx_path home;
    sfx_path incoming;
    staging->text = text;
    if (!home_of(job, &staging->root, name, &home) ||
        !home_of(job, &staging->incoming, name, &incoming) ||
        !inside(job, &home, "index", &staging->index) ||
        !inside(job, &home, "state", &staging->state) ||
        !inside(job, &home, "rounds", &staging->rounds) ||
        !inside(job, &incoming, name == NULL ? "." : "index", &staging->text_folder)) {
        return;
    }
    if (!staging->only_looks) {
        staging->text_folder = staging->index;
    }
}

static bool create_inside(sfx_job *job, const sfx_path *parent, const char *name, sfx_path *path) {
    return inside(job, parent, name, path) && sfx_folder_create(job, path->text, 0777);
}

bool sfx_staging_make_room(const sfx_staging *staging, const char *name, sfx_path *folder) {
    sfx_job *job = staging->job;
    sfx_path all;
    sfx_path home;
    *folder = staging->incoming;
    return name == NULL ||
           (create_inside(job, &staging->incoming, ALIGNERS, &all) &&
            create_inside(job, &all, name, &home) && create_inside(job, &home, "state", folder) &&
            create_inside(job, &home, "rounds", folder) &&
            create_inside(job, &home, "index", folder));
}

static bool name_folders(sfx_staging *staging) {
    sfx_job *job = staging->job;
    if (sfx_path_format(job, &staging->root, "%s" SFX_UNFINISHED_SUFFIX, staging->target.text) &&
        sfx_path_format(job, &staging->incoming, "%s/incoming", staging->root.text)) {
        sfx_staging_turn_to(staging, NULL, (sfx_identity){0});
    }
    return sfx_ok(job);
}

static bool create_afresh(sfx_job *job, const sfx_path *folder) {
    sfx_folder_remove(folder->text);
    return sfx_folder_create(job, folder->text, 0777);
}

/* What would otherwise show only when the finished index is moved into place. */
static bool check_place(const sfx_staging *staging, const char *scratch) {
    const char *target = staging->target.text;
    size_t length = strlen(target);
    sfx_path other;
    const char *problem = NULL;
    if (sfx_path_kind_of(target) == SFX_PATH_MISSING) {
        problem = readlink(target, other.text, sizeof other.text) > 0
                      ? "is a link to nothing; name the folder that it points to"
                      : NULL;
    } else if (scratch != NULL && realpath(scratch, other.text) != NULL &&
               strncmp(other.text, target, length) == 0 &&
               (other.text[length] == '/' || other.text[length] == '\0')) {
        problem = "cannot hold the scratch folder too; choose another --tmp";
    } else if (is_empty_folder(target) && sfx_path_format(staging->job, &other, "%s/..", target) &&
               sfx_disk_of(other.text).device != sfx_disk_of(target).device) {
        problem = "is a mount point; name a folder inside it";
    }
    return problem == NULL || sfx_fail(staging->job, SFX_ERROR_INPUT, "%s: %s", target, problem);
}

/* A run that was killed between the two moves of replace_in_two_moves has left no index in place.
 */
static bool restore_if_aside(void *context, const char *path) {
    const sfx_staging *staging = context;
    if (strncmp(sfx_path_name(path), ASIDE_PREFIX, strlen(ASIDE_PREFIX)) == 0 &&
        sfx_path_kind_of(staging->target.text) == SFX_PATH_MISSING &&
        sfx_path_kind_of(staging->index.text) == SFX_PATH_FOLDER &&
        has_our_footer(path, SFX_FILE_MANIFEST)) {
        rename(path, staging->target.text);
    }
    return true;
}

bool sfx_staging_open(sfx_staging *staging, const char *index, const char *scratch) {
    if (!resolve_target(staging, index) ||
        (staging->aligner == NULL && !check_place(staging, scratch)) || !name_folders(staging) ||
        !take_root(staging)) {
        return false;
    }
    sfx_staging_refresh(staging);
    if (staging->role == SFX_OWNER) {
        sfx_scratch_remove_all(staging);
        sfx_folder_each(staging->root.text, restore_if_aside, staging);
    }
    return (staging->joins || create_afresh(staging->job, &staging->incoming)) &&
           sfx_scratch_create(staging, scratch);
}

bool sfx_staging_start_afresh(sfx_staging *staging) {
    sfx_job *job = staging->job;
    sfx_path incoming;
    sfx_path aligners;
    if (!inside(job, &staging->incoming, ALIGNERS, &incoming) ||
        !inside(job, &staging->root, ALIGNERS, &aligners)) {
        return false;
    }
    sfx_folder_remove(aligners.text);
    sfx_folder_remove(staging->index.text);
    return create_afresh(job, &staging->state) && create_afresh(job, &staging->rounds) &&
           (sfx_path_kind_of(incoming.text) == SFX_PATH_MISSING ||
            sfx_rename(job, incoming.text, aligners.text)) &&
           sfx_rename(job, staging->incoming.text, staging->index.text);
}

bool sfx_staging_open_text(const sfx_staging *staging, sfx_container *text) {
    return sfx_container_open_known(text, staging->job, staging->text_folder.text, SFX_FILE_TEXT,
                                    staging->text);
}

bool sfx_staging_sync_text(const sfx_staging *staging) {
    sfx_container text;
    bool synced = sfx_staging_open_text(staging, &text) && sfx_file_sync(&text.file);
    sfx_container_close(&text);
    return synced;
}

/* The old index goes aside under a name of its own, since NFS keeps an earlier one for as long as a
 * query has it open. Some folders cannot be moved at all, such as those of a container's image. */
static bool replace_in_two_moves(const sfx_staging *staging) {
    sfx_job *job = staging->job;
    const char *target = staging->target.text;
    sfx_path aside;
    if (!sfx_path_format(job, &aside, "%s/" ASIDE_PREFIX "%" PRIx64, staging->root.text,
                         sfx_status_of(target).changed)) {
        return false;
    }
    if (sfx_step_fails(job, EXDEV) || rename(target, aside.text) != 0) {
        sfx_job why = {0};
        sfx_record_errno(&why, target, "move the old index aside");
        return sfx_fail(job, SFX_ERROR_SYSTEM,
                        "%.800s; remove it, and the same command will publish the finished one",
                        why.error.message);
    }
    sfx_log(job, SFX_LOG_INFO,
            "this file system cannot exchange two folders, so %s is absent for a moment", target);
    bool moved = sfx_rename(job, staging->index.text, target);
    if (!moved) {
        rename(aside.text, target);
    }
    return moved;
}

bool sfx_staging_publish(sfx_staging *staging) {
    sfx_job *job = staging->job;
    const char *target = staging->target.text;
    sfx_path parent;
    if (!sfx_lease_renew(&staging->lease) || !sfx_staging_check_target(staging) ||
        !sfx_path_format(job, &parent, "%s/..", staging->root.text)) {
        return false;
    }
    bool replacing = sfx_path_kind_of(target) != SFX_PATH_MISSING && !is_empty_folder(target);
    bool moved = replacing ? sfx_folder_exchange(job, staging->index.text, target) ||
                                 replace_in_two_moves(staging)
                           : sfx_rename(job, staging->index.text, target);
    /* The index is whole and in place, so this is no reason to call the build failed. */
    sfx_job last_step = {0};
    if (moved && !sfx_folder_sync(&last_step, parent.text)) {
        sfx_log(job, SFX_LOG_WARNING, "%s", last_step.error.message);
    }
    return moved;
}

static bool remove_unless_record(void *context, const char *path) {
    (void)context;
    if (strcmp(sfx_path_name(path), SFX_STATE_RECORD) != 0) {
        sfx_folder_remove(path);
    }
    return true;
}

static bool remove_if_aside(void *context, const char *path) {
    (void)context;
    if (strncmp(sfx_path_name(path), ASIDE_PREFIX, strlen(ASIDE_PREFIX)) == 0) {
        sfx_folder_remove(path);
    }
    return true;
}

/* The record goes last, since it tells a run after a kill that the index is published. */
static void remove_root(sfx_staging *staging) {
    sfx_path aligners;
    sfx_staging_turn_to(staging, NULL, staging->text);
    sfx_scratch_remove_all(staging);
    if (inside(staging->job, &staging->root, ALIGNERS, &aligners)) {
        sfx_folder_remove(aligners.text);
    }
    const sfx_path *folders[] = {&staging->index, &staging->rounds, &staging->state};
    sfx_folder_each(staging->root.text, remove_if_aside, NULL);
    sfx_folder_each(staging->state.text, remove_unless_record, NULL);
    for (size_t i = 0; i < SFX_COUNT_OF(folders); i++) {
        /* A point at which tests kill the process. */
        sfx_step_fails(staging->job, EIO);
        sfx_folder_remove(folders[i]->text);
    }
    /* A user's own files stay, and with them the lock that marks the folder as ours. */
    if (sfx_folder_all(staging->root.text, holds_no_data)) {
        sfx_folder_remove(staging->lock.path.text);
    }
}

void sfx_staging_close(sfx_staging *staging) {
    bool owned =
        staging->locked && staging->role == SFX_OWNER && !sfx_lease_is_lost(&staging->lease);
    sfx_scratch_remove(staging);
    if (owned) {
        sfx_folder_remove(staging->incoming.text);
    }
    if (owned && !staging->keep) {
        remove_root(staging);
    }
    sfx_lease_release(&staging->lease);
    sfx_file_close(&staging->lock);
    staging->locked = false;
    /* NFS keeps a removed file in its folder for as long as it is open. */
    if (staging->role == SFX_OWNER && staging->root.text[0] != '\0') {
        rmdir(staging->root.text);
    }
}
