/* The system calls on folders: making, listing, removing, renaming, syncing and locking. */
#include "io/base/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <linux/magic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/syscall.h>
#include <sys/vfs.h>
#include <unistd.h>

sfx_path_kind sfx_path_kind_of(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) {
        return SFX_PATH_MISSING;
    }
    return S_ISDIR(status.st_mode) ? SFX_PATH_FOLDER : SFX_PATH_OTHER;
}

sfx_path_status sfx_status_of(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) {
        return (sfx_path_status){0};
    }
    return (sfx_path_status){S_ISREG(status.st_mode), (uint64_t)status.st_size,
                             (uint64_t)status.st_ctim.tv_sec * 1000000000 +
                                 (uint64_t)status.st_ctim.tv_nsec,
                             status.st_ino};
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

const char *sfx_temporary_folder(void) {
    const char *folder = getenv("TMPDIR");
    return folder == NULL || *folder == '\0' ? "/tmp" : folder;
}

sfx_disk sfx_disk_of(const char *folder) {
    struct stat status;
    struct statvfs space;
    if (stat(folder, &status) != 0 || statvfs(folder, &space) != 0 || space.f_blocks == 0) {
        return (sfx_disk){.free_bytes = UINT64_MAX};
    }
    return (sfx_disk){status.st_dev, (uint64_t)space.f_bavail * space.f_frsize};
}

bool sfx_folder_each(const char *path, bool (*visit)(void *context, const char *path),
                     void *context) {
    DIR *folder = opendir(path);
    if (folder == NULL) {
        return false;
    }
    bool all = true;
    for (struct dirent *entry = readdir(folder); all && entry != NULL; entry = readdir(folder)) {
        const char *name = entry->d_name;
        sfx_path whole;
        all = strcmp(name, ".") == 0 || strcmp(name, "..") == 0 ||
              (sfx_path_format(&(sfx_job){0}, &whole, "%s/%s", path, name) &&
               visit(context, whole.text));
    }
    closedir(folder);
    return all;
}

static bool accept_name(void *context, const char *path) {
    bool (**accept)(const char *name) = context;
    return (*accept)(sfx_path_name(path));
}

bool sfx_folder_all(const char *path, bool (*accept)(const char *name)) {
    return sfx_folder_each(path, accept_name, &accept);
}

static bool add_size(void *total, const char *path) {
    *(uint64_t *)total += sfx_status_of(path).size;
    return true;
}

uint64_t sfx_folder_size(const char *path) {
    uint64_t total = 0;
    sfx_folder_each(path, add_size, &total);
    return total;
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

static bool remove_path(void *context, const char *path) {
    (void)context;
    sfx_folder_remove(path);
    return true;
}

void sfx_folder_empty(const char *path) {
    sfx_folder_each(path, remove_path, NULL);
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

bool sfx_folder_exchange(sfx_job *job, const char *one, const char *other) {
    if (sfx_step_fails(job, EINVAL)) {
        return false;
    }
#if defined(__GLIBC__)
    return renameat2(AT_FDCWD, one, AT_FDCWD, other, RENAME_EXCHANGE) == 0;
#else
    enum { EXCHANGE = 2 }; /* musl has neither the function nor its flag before 1.2.6 */
    return syscall(SYS_renameat2, AT_FDCWD, one, AT_FDCWD, other, EXCHANGE) == 0;
#endif
}

void sfx_folder_refresh(const char *path) {
    sfx_job quiet = {0};
    sfx_path mark;
    sfx_file file;
    if (sfx_path_format(&quiet, &mark, "%s/" SFX_REFRESH_NAME, path) &&
        sfx_file_reopen(&file, &quiet, mark.text)) {
        sfx_file_close(&file);
        remove(mark.text);
    }
}

/* A page that is still there once it has been synced and evicted has no other place to be. */
static bool page_stays_in_memory(const char *folder) {
    sfx_job quiet = {.scratch_folder = folder};
    sfx_file file;
    unsigned char resident = 0;
    uint64_t size = (uint64_t)sysconf(_SC_PAGESIZE);
    if (sfx_file_create_scratch(&file, &quiet) && sfx_file_write_at(&file, size - 1, "x", 1) &&
        sfx_file_sync(&file) && posix_fadvise(file.descriptor, 0, 0, POSIX_FADV_DONTNEED) == 0) {
        const uint8_t *page = sfx_file_map(&file, size);
        if (page != NULL) {
            mincore((void *)page, size, &resident);
        }
        sfx_file_unmap(page, size);
    }
    sfx_file_close(&file);
    return (resident & 1) != 0;
}

/* An overlay does not tell what lies under it, and in a container that cannot be looked at. */
bool sfx_folder_is_in_memory(const char *path) {
    struct statfs system;
    return statfs(path, &system) == 0 &&
           (system.f_type == TMPFS_MAGIC || system.f_type == RAMFS_MAGIC ||
            (system.f_type == OVERLAYFS_SUPER_MAGIC && page_stays_in_memory(path)));
}

bool sfx_lock(const sfx_file *file, sfx_lock_kind kind, uint64_t first, uint64_t count) {
    static const int16_t types[] = {
        [SFX_LOCK_SHARED] = F_RDLCK, [SFX_LOCK_EXCLUSIVE] = F_WRLCK, [SFX_UNLOCK] = F_UNLCK};
    struct flock range = {.l_type = types[kind],
                          .l_whence = SEEK_SET,
                          .l_start = (off_t)first,
                          .l_len = (off_t)count};
    if (count > 0 && fcntl(file->descriptor, F_OFD_SETLK, &range) != 0 &&
        (errno == EAGAIN || errno == EACCES)) {
        return false;
    }
    /* The last holder may have removed the file between our opening and locking it. */
    struct stat status;
    return fstat(file->descriptor, &status) != 0 || status.st_nlink > 0;
}
