/* Finds which files at the prefix are in the way, and moves the new ones in. */
#include "build/writers/aligner/publish.h"

#include "build/writers/aligner/files.h"
#include "io/base/folder.h"

#include <errno.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define LOCK_EXTENSION ".suffice-lock"

enum { NANOSECONDS_BETWEEN_TRIES = 20 * 1000 * 1000 };

typedef enum { ABSENT, SAME, OTHER } finding;

static size_t count_files(const sfx_output *output) {
    size_t count = 0;
    while (sfx_is_for_aligner(output) && output->format->files[count].extension != NULL) {
        count++;
    }
    return count;
}

/* The path of a file in the form that is being written, or else in its other form. */
static bool target_path(const sfx_output *output, size_t number, bool other_form, sfx_path *path) {
    const sfx_aligner_file *file = &output->format->files[number];
    bool large = file->has_large_form && sfx_takes_large_form(output) != other_form;
    return sfx_path_format(output->staging->job, path, "%s%s%s", output->staging->prefix.text,
                           file->extension, large ? "l" : "");
}

/* What is at a file's path. One that cannot be read is not the same. */
static finding look_at(const sfx_output *output, size_t number, bool other_form, sfx_path *path) {
    const sfx_identity *ours = &output->files.of[number];
    struct stat link;
    if (!target_path(output, number, other_form, path) || lstat(path->text, &link) != 0) {
        return ABSENT;
    }
    sfx_path_status status = sfx_status_of(path->text);
    uint64_t digest = 0;
    bool same = !other_form && ours->size != 0 && status.regular && status.size == ours->size &&
                sfx_digest_file(&(sfx_job){0}, path->text, 1, &digest) && digest == ours->checksum;
    return same ? SAME : OTHER;
}

/* The first of the shared files holds the genome. False while the new one is not known. */
static bool genome_changes(const sfx_output *output) {
    for (size_t i = 0; i < count_files(output); i++) {
        sfx_path path;
        if (sfx_file_is_shared(&output->format->files[i])) {
            return output->files.of[i].size != 0 && look_at(output, i, false, &path) != SAME;
        }
    }
    return false;
}

typedef bool (*visitor)(const sfx_output *output, const sfx_aligner_file *file, const char *path);

static bool visit_old_files(const sfx_output *outputs, size_t count, visitor visit) {
    for (const sfx_output *output = outputs; output < outputs + count; output++) {
        bool all_go = genome_changes(output);
        for (size_t i = 0; i < count_files(output); i++) {
            const sfx_aligner_file *file = &output->format->files[i];
            bool goes = sfx_file_is_shared(file) ? output->files.of[i].size != 0
                                                 : all_go || sfx_file_is_wanted(output, file);
            for (size_t form = 0; goes && form <= file->has_large_form; form++) {
                sfx_path path;
                if (look_at(output, i, form, &path) == OTHER && !visit(output, file, path.text)) {
                    return false;
                }
            }
        }
    }
    return sfx_ok(outputs->staging->job);
}

static bool may_replace(const sfx_output *output, const sfx_aligner_file *file, const char *path) {
    sfx_job *job = output->staging->job;
    if (sfx_path_kind_of(path) == SFX_PATH_FOLDER) {
        return sfx_fail(job, SFX_ERROR_INPUT, "%s: is a folder; choose another prefix", path);
    }
    const char *advice =
        !sfx_file_is_wanted(output, file) ? "is not known to be of this genome; --force removes it"
        : sfx_file_is_shared(file)        ? "differs from this genome's; --force replaces it"
                                          : "exists already; --force replaces it";
    return output->staging->force || sfx_fail(job, SFX_ERROR_INPUT, "%s: %s", path, advice);
}

bool sfx_check_aligner_targets(const sfx_output *outputs, size_t count) {
    return visit_old_files(outputs, count, may_replace);
}

static bool has_sharer_in_place(const sfx_output *output) {
    bool shares = false;
    bool in_place = false;
    for (size_t i = 0; i < count_files(output); i++) {
        sfx_path path;
        shares |= sfx_file_is_shared(&output->format->files[i]);
        in_place |= look_at(output, i, false, &path) != ABSENT;
    }
    return shares && in_place;
}

bool sfx_check_shared_files(sfx_output *outputs, size_t count) {
    for (sfx_output *output = outputs; output < outputs + count; output++) {
        sfx_turn_to(output);
        if (!output->staging->force && has_sharer_in_place(output) &&
            (!sfx_identify_shared_files(output) || !sfx_check_aligner_targets(output, 1))) {
            return false;
        }
    }
    return true;
}

static bool lock_path(const sfx_staging *staging, sfx_path *path) {
    return sfx_path_format(staging->job, path, "%s" LOCK_EXTENSION, staging->prefix.text);
}

/* Publishing ends by removing its lock. */
bool sfx_aligner_files_are_published(const sfx_output *outputs, size_t count) {
    sfx_path lock;
    for (const sfx_output *output = outputs; output < outputs + count; output++) {
        if (sfx_is_for_aligner(output) && (!lock_path(output->staging, &lock) ||
                                           sfx_path_kind_of(lock.text) != SFX_PATH_MISSING)) {
            return false;
        }
        for (size_t i = 0; i < count_files(output); i++) {
            sfx_path path;
            if (sfx_file_is_wanted(output, &output->format->files[i]) &&
                (look_at(output, i, false, &path) != SAME ||
                 (output->format->files[i].has_large_form &&
                  look_at(output, i, true, &path) != ABSENT))) {
                return false;
            }
        }
    }
    return true;
}

static bool remove_file(const sfx_output *output, const sfx_aligner_file *file, const char *path) {
    sfx_job *job = output->staging->job;
    if (!sfx_file_is_wanted(output, file)) {
        sfx_log(job, SFX_LOG_WARNING, "%s: is not known to be of this genome, and is removed",
                path);
    }
    return (!sfx_step_fails(job, EIO) && unlink(path) == 0) || sfx_fail_errno(job, path, "remove");
}

/* Without --force, a shared file that is there already stays untouched. */
static bool move_in(const sfx_output *output, size_t number) {
    const sfx_aligner_file *file = &output->format->files[number];
    sfx_path staged;
    sfx_path target;
    return !sfx_file_is_wanted(output, file) ||
           (sfx_staged_path(output, file, &staged) && target_path(output, number, false, &target) &&
            ((!output->staging->force && sfx_path_kind_of(target.text) != SFX_PATH_MISSING) ||
             sfx_rename(output->staging->job, staged.text, target.text)));
}

static bool replace_files(const sfx_output *outputs, size_t count) {
    const sfx_staging *staging = outputs->staging;
    sfx_path folder = staging->prefix;
    strrchr(folder.text, '/')[1] = '\0';
    bool ok = sfx_lease_renew(&staging->lease) && sfx_staging_check_target(staging) &&
              sfx_check_aligner_targets(outputs, count) &&
              visit_old_files(outputs, count, remove_file) &&
              sfx_folder_sync(staging->job, folder.text);
    for (size_t text = count; ok && text-- > 0;) {
        sfx_turn_to(&outputs[text]);
        for (size_t i = count_files(&outputs[text]); ok && i-- > 0;) {
            ok = move_in(&outputs[text], i);
        }
    }
    return ok && sfx_folder_sync(staging->job, folder.text);
}

/* Builds for different aligners may run side by side, and take turns here. */
static bool take_turn(const sfx_staging *staging, sfx_file *lock) {
    sfx_job *job = staging->job;
    sfx_path path;
    while (sfx_poll(job) && lock_path(staging, &path) && sfx_file_reopen(lock, job, path.text)) {
        lock->written = false; /* it stays empty */
        if (sfx_lock(lock, SFX_LOCK_EXCLUSIVE, 0, 1)) {
            return true;
        }
        sfx_file_close(lock);
        nanosleep(&(struct timespec){.tv_nsec = NANOSECONDS_BETWEEN_TRIES}, NULL);
    }
    return false;
}

bool sfx_publish_aligner_files(const sfx_output *outputs, size_t count) {
    sfx_file lock = {0};
    if (!sfx_is_for_aligner(&outputs[count - 1])) {
        return true;
    }
    if (!take_turn(outputs->staging, &lock)) {
        return false;
    }
    bool replaced = replace_files(outputs, count);
    sfx_folder_remove(lock.path.text);
    sfx_file_close(&lock);
    return replaced;
}
