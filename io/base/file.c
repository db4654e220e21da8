/* The system calls on files, each checked, and repeated until all its bytes have moved. */
#include "io/base/file.h"

#include "io/base/machine.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/magic.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

/* A file has up to twice its limit in dirty pages or on their way to the disk, and a build writes
 * up to 16 files at once. */
enum { DIRTY_SHARES = 32 };

#define SURE_READ_AHEAD (128 * SFX_KIB)

/* A longer write is cut, unless the file's limit is higher still. */
#define LEAST_CUT_WRITE (256 * SFX_KIB)

bool sfx_path_format(sfx_job *job, sfx_path *path, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(path->text, sizeof path->text, format, arguments);
    va_end(arguments);
    return (length >= 0 && (size_t)length < sizeof path->text) ||
           sfx_fail(job, SFX_ERROR_INPUT, "%.200s...: the path is too long", path->text);
}

const char *sfx_path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash == NULL ? path : slash + 1;
}

static bool adopt(sfx_file *file, sfx_job *job, int descriptor, bool written) {
    file->descriptor = descriptor;
    file->written = written;
    file->dirty_limit = job->dirty_limit / DIRTY_SHARES;
    file->job = descriptor < 0 ? NULL : job;
    return descriptor >= 0 || sfx_fail_errno(job, file->path.text, written ? "create" : "open");
}

bool sfx_file_open(sfx_file *file, sfx_job *job, const char *path) {
    file->job = NULL;
    bool is_stdin = strcmp(path, "-") == 0;
    if (!sfx_path_format(job, &file->path, "%s", is_stdin ? "stdin" : path)) {
        return false;
    }
    int descriptor =
        is_stdin ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
    struct stat status;
    if (descriptor >= 0 && fstat(descriptor, &status) == 0 && S_ISDIR(status.st_mode)) {
        close(descriptor);
        return sfx_fail(job, SFX_ERROR_INPUT, "%s: is a folder, where a file is needed", path);
    }
    return adopt(file, job, descriptor, false);
}

static bool open_to_write(sfx_file *file, sfx_job *job, const char *path, int flags) {
    file->job = NULL;
    if (!sfx_path_format(job, &file->path, "%s", path)) {
        return false;
    }
    flags |= O_RDWR | O_CREAT | O_CLOEXEC;
    return adopt(file, job, sfx_step_fails(job, ENOSPC) ? -1 : open(path, flags, 0666), true);
}

bool sfx_file_create(sfx_file *file, sfx_job *job, const char *path) {
    return open_to_write(file, job, path, O_TRUNC);
}

bool sfx_file_reopen(sfx_file *file, sfx_job *job, const char *path) {
    return open_to_write(file, job, path, 0);
}

bool sfx_has_scratch(sfx_job *job) {
    return job->scratch_folder != NULL ||
           sfx_fail(job, SFX_ERROR_MEMORY, "the memory budget is too small to do without a disk");
}

bool sfx_file_create_scratch(sfx_file *file, sfx_job *job) {
    file->job = NULL;
    if (!sfx_has_scratch(job) ||
        !sfx_path_format(job, &file->path, "%s/scratch-XXXXXX", job->scratch_folder)) {
        return false;
    }
    int descriptor = sfx_step_fails(job, ENOSPC) ? -1 : mkostemp(file->path.text, O_CLOEXEC);
    if (descriptor >= 0) {
        unlink(file->path.text);
    }
    return adopt(file, job, descriptor, true);
}

bool sfx_file_close(sfx_file *file) {
    sfx_job *job = file->job;
    if (job == NULL) {
        return true;
    }
    file->job = NULL;
    bool closed = close(file->descriptor) == 0;
    return !file->written || (closed && !sfx_step_fails(job, EDQUOT)) ||
           sfx_fail_errno(job, file->path.text, "write");
}

uint64_t sfx_file_size(const sfx_file *file) {
    struct stat status;
    bool known = fstat(file->descriptor, &status) == 0 && S_ISREG(status.st_mode);
    return known ? (uint64_t)status.st_size : 0;
}

size_t sfx_file_read_some(sfx_file *file, void *buffer, size_t size) {
    ssize_t got;
    while ((got = read(file->descriptor, buffer, size)) < 0) {
        if (errno != EINTR || !sfx_poll(file->job)) {
            sfx_record_errno(file->job, file->path.text, "read");
            return 0;
        }
    }
    atomic_fetch_add(&file->job->bytes_read, (size_t)got);
    return (size_t)got;
}

size_t sfx_file_read(sfx_file *file, void *buffer, size_t size) {
    size_t done = 0;
    for (size_t got = 1; done < size && got > 0; done += got) {
        got = sfx_file_read_some(file, (uint8_t *)buffer + done, size - done);
    }
    return done;
}

bool sfx_file_is_ready(const sfx_file *file) {
    return poll(&(struct pollfd){.fd = file->descriptor, .events = POLLIN}, 1, 0) > 0;
}

static bool is_direct(const sfx_file *file) {
    return (fcntl(file->descriptor, F_GETFL) & O_DIRECT) != 0;
}

/* Some file systems accept direct I/O and then refuse our alignment: those go on without it. */
static bool worth_retrying(const sfx_file *file) {
    if (errno == EINVAL && is_direct(file)) {
        sfx_file_set_direct(file, false);
        return !is_direct(file);
    }
    return errno == EINTR;
}

bool sfx_file_read_at(const sfx_file *file, uint64_t offset, void *buffer, uint64_t size) {
    for (uint64_t done = 0; done < size;) {
        ssize_t got =
            pread(file->descriptor, (uint8_t *)buffer + done, size - done, (off_t)(offset + done));
        if (got > 0) {
            done += (uint64_t)got;
        } else if (got == 0) {
            return sfx_fail(file->job, SFX_ERROR_SYSTEM, "%s: became shorter while it was read",
                            file->path.text);
        } else if (!worth_retrying(file)) {
            return sfx_fail_errno(file->job, file->path.text, "read");
        }
    }
    atomic_fetch_add(&file->job->bytes_read, size);
    return true;
}

/* After a write from `begin` to `end` that crosses a multiple of the file's limit: waits for the
 * pages that were sent to the disk last time, and sends those that have been written since. Waiting
 * reports a failed write, which a later sync would then not repeat. */
static bool write_behind(const sfx_file *file, uint64_t begin, uint64_t end) {
    uint64_t limit = file->dirty_limit;
    if (limit == 0 || begin / limit == end / limit) {
        return true;
    }
    /* An overlay passes only a whole sync on to the file under it. */
    struct statfs system;
    int result = fstatfs(file->descriptor, &system) == 0 && system.f_type == OVERLAYFS_SUPER_MAGIC
                     ? fdatasync(file->descriptor)
                     : sync_file_range(file->descriptor, 0, 0,
                                       SYNC_FILE_RANGE_WAIT_BEFORE | SYNC_FILE_RANGE_WRITE);
    return result == 0 || (errno != EIO && errno != ENOSPC && errno != EDQUOT) ||
           sfx_fail_errno(file->job, file->path.text, "write");
}

bool sfx_file_write_at(const sfx_file *file, uint64_t offset, const void *data, uint64_t size) {
    uint64_t most = file->dirty_limit == 0 ? size : sfx_max(file->dirty_limit, LEAST_CUT_WRITE);
    for (uint64_t done = 0; done < size;) {
        ssize_t put = sfx_step_fails(file->job, ENOSPC)
                          ? -1
                          : pwrite(file->descriptor, (const uint8_t *)data + done,
                                   sfx_min(size - done, most), (off_t)(offset + done));
        if (put < 0 && !worth_retrying(file)) {
            return sfx_fail_errno(file->job, file->path.text, "write");
        }
        uint64_t begin = offset + done;
        done += put < 0 ? 0 : (uint64_t)put;
        if (!write_behind(file, begin, offset + done)) {
            return false;
        }
    }
    atomic_fetch_add(&file->job->bytes_written, size);
    return true;
}

/* Moves, piece by piece, what is left after the first `done` bytes. That also finds out why one
 * call did not move all. */
static bool move_rest(const sfx_file *file, uint64_t offset, const struct iovec *pieces,
                      size_t count, uint64_t done, bool writing) {
    bool moved = true;
    for (size_t i = 0; moved && i < count; offset += pieces[i++].iov_len) {
        uint64_t skip = sfx_min(done, pieces[i].iov_len);
        uint8_t *rest = (uint8_t *)pieces[i].iov_base + skip;
        uint64_t size = pieces[i].iov_len - skip;
        done -= skip;
        moved = size == 0 || (writing ? sfx_file_write_at(file, offset + skip, rest, size)
                                      : sfx_file_read_at(file, offset + skip, rest, size));
    }
    return moved;
}

bool sfx_file_read_pieces(const sfx_file *file, uint64_t offset, const struct iovec *pieces,
                          size_t count) {
    ssize_t got = preadv(file->descriptor, pieces, (int)count, (off_t)offset);
    uint64_t done = got < 0 ? 0 : (uint64_t)got;
    atomic_fetch_add(&file->job->bytes_read, done);
    return move_rest(file, offset, pieces, count, done, false);
}

bool sfx_file_write_pieces(const sfx_file *file, uint64_t offset, const struct iovec *pieces,
                           size_t count) {
    if (sfx_step_fails(file->job, ENOSPC)) {
        return sfx_fail_errno(file->job, file->path.text, "write");
    }
    ssize_t put = pwritev(file->descriptor, pieces, (int)count, (off_t)offset);
    uint64_t done = put < 0 ? 0 : (uint64_t)put;
    atomic_fetch_add(&file->job->bytes_written, done);
    return write_behind(file, offset, offset + done) &&
           move_rest(file, offset, pieces, count, done, true);
}

void sfx_file_set_direct(const sfx_file *file, bool direct) {
    int flags = fcntl(file->descriptor, F_GETFL);
    fcntl(file->descriptor, F_SETFL, direct ? flags | O_DIRECT : flags & ~O_DIRECT);
}

void sfx_file_start_sync(const sfx_file *file, uint64_t offset, uint64_t size) {
    sync_file_range(file->descriptor, (off_t)offset, (off_t)size, SYNC_FILE_RANGE_WRITE);
}

bool sfx_file_sync(const sfx_file *file) {
    return (!sfx_step_fails(file->job, EIO) && fsync(file->descriptor) == 0) ||
           sfx_fail_errno(file->job, file->path.text, "sync");
}

bool sfx_file_truncate(const sfx_file *file, uint64_t size) {
    return (!sfx_step_fails(file->job, EIO) && ftruncate(file->descriptor, (off_t)size) == 0) ||
           sfx_fail_errno(file->job, file->path.text, "shorten");
}

void sfx_file_start_reading(const sfx_file *file, uint64_t offset, uint64_t size) {
    /* The kernel cuts each request down to what the disk reads ahead. */
    for (uint64_t done = 0; done < size; done += SURE_READ_AHEAD) {
        posix_fadvise(file->descriptor, (off_t)(offset + done),
                      (off_t)sfx_min(size - done, SURE_READ_AHEAD), POSIX_FADV_WILLNEED);
    }
}

static void fail_to_map(const sfx_file *file, uint64_t size) {
    int reason = errno;
    if (reason == ENOMEM && size > sfx_machine_addresses_left()) {
        sfx_record_no_memory(file->job, size);
    }
    errno = reason;
    sfx_record_errno(file->job, file->path.text, "map");
}

const void *sfx_file_map_window(const sfx_file *file, uint64_t offset, uint64_t size) {
    uint64_t lead = offset % (uint64_t)sysconf(_SC_PAGESIZE);
    uint8_t *bytes = sfx_step_fails(file->job, ENOMEM)
                         ? MAP_FAILED
                         : mmap(NULL, lead + size, PROT_READ, MAP_SHARED | MAP_POPULATE,
                                file->descriptor, (off_t)(offset - lead));
    if (bytes == MAP_FAILED) {
        fail_to_map(file, size);
        return NULL;
    }
    atomic_fetch_add(&file->job->bytes_read, size);
    return bytes + lead;
}

void sfx_file_unmap_window(const void *window, uint64_t size) {
    uint64_t lead = (uintptr_t)window % (uint64_t)sysconf(_SC_PAGESIZE);
    sfx_file_unmap((const uint8_t *)window - lead, lead + size);
}

const uint8_t *sfx_file_map(const sfx_file *file, uint64_t size) {
    void *bytes = mmap(NULL, size, PROT_READ, MAP_SHARED, file->descriptor, 0);
    if (bytes == MAP_FAILED) {
        fail_to_map(file, size);
        return NULL;
    }
    return bytes;
}

void sfx_file_unmap(const uint8_t *bytes, uint64_t size) {
    if (bytes != NULL) {
        munmap((void *)bytes, size);
    }
}
