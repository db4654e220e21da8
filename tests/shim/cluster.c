/* Loaded with LD_PRELOAD, this makes a local disk behave as a cluster's file systems may. Each
 * variable turns on one behaviour:
 *
 *   SHIM_LOSE=PART      closing a written file whose path holds PART loses its first page, and
 * fails SHIM_LOCKS=local    every lock is granted, as between two nodes with locks of their own
 *   SHIM_LOCKS=refused  there are no locks
 *   SHIM_NODE=FILE      the process runs on another machine, whose boot ID is in this file
 *   SHIM_NO_EXCHANGE=1  two folders cannot be exchanged
 *   SHIM_PINNED=PATH    this folder cannot be moved, as in a container's image
 *   SHIM_NEGATIVE=1     a missing name stays missing until this process changes its folder, as on
 * NFS SHIM_DIRTY=FILE     the most bytes that waited in scratch files to be sent to the disk go
 * here */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

enum { PATH_ROOM = 512, MOST_FILES = 4096 };

/* Defines shim_NAME, which the linker knows as NAME. */
#define SHIM(type, name, parameters)                                                               \
    __attribute__((visibility("default"))) type shim_##name parameters __asm__(#name);             \
    type shim_##name parameters

#define REAL(name) (__extension__(__typeof__(&(name))) dlsym(RTLD_NEXT, #name))

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static char missing[MOST_FILES][PATH_ROOM];
static size_t missing_count;
static struct { uint64_t inode, bytes; } dirty[MOST_FILES];
static uint64_t dirty_now;
static uint64_t dirty_peak;

static int fail_with(int code) {
    errno = code;
    return -1;
}

static bool path_holds(int descriptor, const char *part) {
    char link[64];
    char path[PATH_ROOM] = "";
    snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
    return readlink(link, path, sizeof path - 1) > 0 && strstr(path, part) != NULL;
}

/* Adds to a file's dirty bytes, or with 0 clears them. */
static void count_dirty(uint64_t inode, uint64_t bytes) {
    pthread_mutex_lock(&lock);
    size_t at = inode % MOST_FILES;
    for (size_t i = 0; i < MOST_FILES; i++) {
        at = dirty[i].inode == inode || (dirty[at].inode != inode && dirty[i].bytes == 0) ? i : at;
    }
    dirty_now += bytes != 0 ? bytes : 0 - dirty[at].bytes;
    dirty[at].bytes = bytes != 0 ? dirty[at].bytes + bytes : 0;
    dirty[at].inode = inode;
    dirty_peak = dirty_now > dirty_peak ? dirty_now : dirty_peak;
    pthread_mutex_unlock(&lock);
}

static void note_dirty(int descriptor, uint64_t bytes) {
    struct stat status;
    if (getenv("SHIM_DIRTY") != NULL && fstat(descriptor, &status) == 0 &&
        !path_holds(descriptor, "/index/")) {
        count_dirty(status.st_ino, bytes);
    }
}

__attribute__((destructor)) static void report_dirty(void) {
    const char *path = getenv("SHIM_DIRTY");
    FILE *report = path == NULL ? NULL : fopen(path, "w");
    if (report != NULL) {
        fprintf(report, "%ju\n", (uintmax_t)dirty_peak);
        fclose(report);
    }
}

SHIM(ssize_t, pwrite, (int descriptor, const void *data, size_t size, off_t offset)) {
    note_dirty(descriptor, size + 1);
    return REAL(pwrite)(descriptor, data, size, offset);
}

SHIM(ssize_t, pwritev, (int descriptor, const struct iovec *pieces, int count, off_t offset)) {
    ssize_t size = REAL(pwritev)(descriptor, pieces, count, offset);
    note_dirty(descriptor, size > 0 ? (uint64_t)size : 1);
    return size;
}

SHIM(int, sync_file_range, (int descriptor, off_t offset, off_t size, unsigned flags)) {
    note_dirty(descriptor, 0);
    return REAL(sync_file_range)(descriptor, offset, size, flags);
}

SHIM(int, fdatasync, (int descriptor)) {
    note_dirty(descriptor, 0);
    return REAL(fdatasync)(descriptor);
}

SHIM(int, fsync, (int descriptor)) {
    note_dirty(descriptor, 0);
    return REAL(fsync)(descriptor);
}

SHIM(int, close, (int descriptor)) {
    static const char zeros[4096];
    const char *part = getenv("SHIM_LOSE");
    struct stat status;
    if (fstat(descriptor, &status) == 0 && status.st_nlink == 0) {
        note_dirty(descriptor, 0);
    }
    bool loses = part != NULL && path_holds(descriptor, part) &&
                 REAL(pwrite)(descriptor, zeros, sizeof zeros, 0) > 0;
    int result = REAL(close)(descriptor);
    return loses ? fail_with(EDQUOT) : result;
}

SHIM(int, fcntl, (int descriptor, int command, ...)) {
    va_list rest;
    va_start(rest, command);
    void *argument = va_arg(rest, void *);
    va_end(rest);
    const char *locks = getenv("SHIM_LOCKS");
    if (locks != NULL && command == F_OFD_SETLK) {
        return strcmp(locks, "local") == 0 ? 0 : fail_with(ENOLCK);
    }
    return REAL(fcntl)(descriptor, command, argument);
}

static void forget_neighbours(const char *path) {
    size_t length = strrchr(path, '/') == NULL ? 0 : (size_t)(strrchr(path, '/') + 1 - path);
    pthread_mutex_lock(&lock);
    for (size_t i = 0; i < missing_count; i++) {
        if (strncmp(missing[i], path, length) == 0 && strchr(missing[i] + length, '/') == NULL) {
            missing[i][0] = '\0';
        }
    }
    pthread_mutex_unlock(&lock);
}

SHIM(int, stat, (const char *path, struct stat *status)) {
    if (getenv("SHIM_NEGATIVE") == NULL || strstr(path, ".partial/") == NULL) {
        return REAL(stat)(path, status);
    }
    bool known = false;
    pthread_mutex_lock(&lock);
    for (size_t i = 0; i < missing_count; i++) {
        known = known || strcmp(missing[i], path) == 0;
    }
    bool found = !known && REAL(stat)(path, status) == 0;
    if (!found && !known && missing_count < MOST_FILES) {
        snprintf(missing[missing_count++], PATH_ROOM, "%s", path);
    }
    pthread_mutex_unlock(&lock);
    return found ? 0 : fail_with(ENOENT);
}

SHIM(int, open, (const char *path, int flags, ...)) {
    va_list rest;
    va_start(rest, flags);
    mode_t mode = (flags & O_CREAT) != 0 ? va_arg(rest, mode_t) : 0;
    va_end(rest);
    const char *node = getenv("SHIM_NODE");
    if ((flags & O_CREAT) != 0) {
        forget_neighbours(path);
    }
    return REAL(open)(node != NULL && strstr(path, "boot_id") != NULL ? node : path, flags, mode);
}

SHIM(int, mkdir, (const char *path, mode_t mode)) {
    forget_neighbours(path);
    return REAL(mkdir)(path, mode);
}

SHIM(int, remove, (const char *path)) {
    struct stat status;
    if (getenv("SHIM_DIRTY") != NULL && lstat(path, &status) == 0) {
        count_dirty(status.st_ino, 0);
    }
    forget_neighbours(path);
    return REAL(remove)(path);
}

SHIM(int, rename, (const char *from, const char *to)) {
    const char *pinned = getenv("SHIM_PINNED");
    forget_neighbours(from);
    forget_neighbours(to);
    return pinned != NULL && strcmp(from, pinned) == 0 ? fail_with(EXDEV) : REAL(rename)(from, to);
}

SHIM(int, renameat2, (int from_at, const char *from, int to_at, const char *to, unsigned flags)) {
    return getenv("SHIM_NO_EXCHANGE") != NULL ? fail_with(EINVAL)
                                              : REAL(renameat2)(from_at, from, to_at, to, flags);
}
