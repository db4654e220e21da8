#include "io/base/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

sfx_path_kind sfx_path_kind_of(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) {
        return SFX_PATH_MISSING;
    }
    return S_ISDIR(status.st_mode) ? SFX_PATH_FOLDER : SFX_PATH_OTHER;
}

bool sfx_folder_create(sfx_job *job, const char *path, uint32_t mode) {
    return (!sfx_step_fails(job, ENOSPC) && mkdir(path, mode) == 0) ||
           (errno == EEXIST && sfx_path_kind_of(path) == SFX_PATH_FOLDER) ||
           sfx_fail_errno(job, path, "create the folder");
}

bool sfx_folder_create_private(sfx_job *job, const char *parent, sfx_path *path) {
    return sfx_path_format(job, path, "%s/suffice-XXXXXX", parent) &&
           ((!sfx_step_fails(job, ENOSPC) && mkdtemp(path->text) != NULL) ||
            sfx_fail_errno(job, parent, "create a scratch folder"));
}

sfx_disk sfx_disk_of(const char *folder) {
    struct stat status;
    struct statvfs space;
    if (stat(folder, &status) != 0 || statvfs(folder, &space) != 0 || space.f_blocks == 0) {
        return (sfx_disk){.free_bytes = UINT64_MAX};
    }
    return (sfx_disk){status.st_dev, (uint64_t)space.f_bavail * space.f_frsize};
}

bool sfx_folder_all(const char *path, bool (*accept)(const char *name)) {
    DIR *folder = opendir(path);
    if (folder == NULL) {
        return false;
    }
    bool all = true;
    for (struct dirent *entry = readdir(folder); all && entry != NULL; entry = readdir(folder)) {
        const char *name = entry->d_name;
        all = strcmp(name, ".") == 0 || strcmp(name, "..") == 0 || accept(name);
    }
    closedir(folder);
    return all;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
    (void)status;
    (void)type;
    (void)walk;
    remove(path);
    return 0;
}

void sfx_folder_remove(const char *path) {
    enum { OPEN_FOLDERS = 4 };
    nftw(path, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

bool sfx_folder_sync(sfx_job *job, const char *path) {
    int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    /* EINVAL: this file system has no way to sync a folder. */
    bool synced =
        folder >= 0 && !sfx_step_fails(job, EIO) && (fsync(folder) == 0 || errno == EINVAL);
    if (!synced) {
        sfx_record_errno(job, path, "sync");
    }
    if (folder >= 0) {
        close(folder);
    }
    return synced;
}

bool sfx_rename(sfx_job *job, const char *from, const char *to) {
    return (!sfx_step_fails(job, EIO) && rename(from, to) == 0) ||
           sfx_fail_errno(job, to, "move into place");
}

bool sfx_folder_replace(sfx_job *job, const char *from, const char *to, const char *aside) {
    if (!sfx_step_fails(job, EINVAL) &&
        renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_EXCHANGE) == 0) {
        return true;
    }
    if (!sfx_rename(job, to, aside)) {
        return false;
    }
    if (!sfx_rename(job, from, to)) {
        rename(aside, to);
        return false;
    }
    return true;
}

bool sfx_lock(sfx_file *file, sfx_job *job, const char *path, bool *busy) {
    if (!sfx_file_create(file, job, path)) {
        return false;
    }
    /* Any other error means a file system without locks, where a build must still work. */
    *busy = flock(file->descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    /* The last holder may have removed the file between our opening and locking it. */
    struct stat status;
    *busy = *busy || (fstat(file->descriptor, &status) == 0 && status.st_nlink == 0);
    return true;
}
