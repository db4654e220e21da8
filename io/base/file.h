/* Checked, counted file access. Nothing is written through a mapping, so a full disk is an error
 * and never a signal. */
#ifndef SFX_IO_FILE_H
#define SFX_IO_FILE_H

#include "io/base/job.h"

#include <sys/uio.h>

typedef struct {
    char text[4096];
} sfx_path;

/* All zeros is a closed file. */
typedef struct {
    sfx_job *job; /* NULL when closed */
    int descriptor;
    bool written; /* it is open for writing, so a failure to close it counts */
    uint64_t
        dirty_limit; /* writes go on to the disk after this many bytes; 0 when the kernel likes */
    sfx_path path;
} sfx_file;

SFX_MUST_USE bool sfx_path_format(sfx_job *job, sfx_path *path, const char *format, ...)
    SFX_PRINTF(3);

/* What follows the last slash. */
const char *sfx_path_name(const char *path);

/* Opens for reading; "-" is standard input. */
SFX_MUST_USE bool sfx_file_open(sfx_file *file, sfx_job *job, const char *path);

/* Creates, or empties, for reading and writing. */
SFX_MUST_USE bool sfx_file_create(sfx_file *file, sfx_job *job, const char *path);

/* The same, but keeps what the file holds. */
SFX_MUST_USE bool sfx_file_reopen(sfx_file *file, sfx_job *job, const char *path);

/* Fails a job that has no scratch folder. */
SFX_MUST_USE bool sfx_has_scratch(sfx_job *job);

/* Creates a file in the job's scratch folder that vanishes when it is closed. */
SFX_MUST_USE bool sfx_file_create_scratch(sfx_file *file, sfx_job *job);

/* Accepts a closed file. A network file system may report a lost write only now, so this can fail
 * the job: close a written file before anything relies on it. */
bool sfx_file_close(sfx_file *file);

/* 0 for a pipe. */
uint64_t sfx_file_size(const sfx_file *file);

/* Reads on from the last read. Fewer than `size` bytes come only at the end or on failure. */
size_t sfx_file_read(sfx_file *file, void *buffer, size_t size);

/* The same, but takes what a pipe has, and waits only while it has nothing. */
size_t sfx_file_read_some(sfx_file *file, void *buffer, size_t size);

/* Whether a read would return at once. */
bool sfx_file_is_ready(const sfx_file *file);

/* Both move all `size` bytes or fail, and may be called from several threads. */
bool sfx_file_read_at(const sfx_file *file, uint64_t offset, void *buffer, uint64_t size);
bool sfx_file_write_at(const sfx_file *file, uint64_t offset, const void *data, uint64_t size);

/* Both move several buffers one after another, in one system call where they can. */
bool sfx_file_read_pieces(const sfx_file *file, uint64_t offset, const struct iovec *pieces,
                          size_t count);
bool sfx_file_write_pieces(const sfx_file *file, uint64_t offset, const struct iovec *pieces,
                           size_t count);

/* Asks that transfers bypass the page cache, or stop doing so. While they do, offsets, sizes and
 * buffers must be aligned to SFX_PAGE. A file system may decline. */
void sfx_file_set_direct(const sfx_file *file, bool direct);

/* Starts writing a range to the disk, without waiting. */
void sfx_file_start_sync(const sfx_file *file, uint64_t offset, uint64_t size);

SFX_MUST_USE bool sfx_file_sync(const sfx_file *file);

bool sfx_file_truncate(const sfx_file *file, uint64_t size);

/* Starts reading a range from the disk, without waiting. */
void sfx_file_start_reading(const sfx_file *file, uint64_t offset, uint64_t size);

/* Maps a range that is about to be read whole. NULL on failure. */
const void *sfx_file_map_window(const sfx_file *file, uint64_t offset, uint64_t size);
void sfx_file_unmap_window(const void *window, uint64_t size);

/* Maps the first `size` bytes for reading. The mapping outlives the file. NULL on failure. */
const uint8_t *sfx_file_map(const sfx_file *file, uint64_t size);
void sfx_file_unmap(const uint8_t *bytes, uint64_t size);

#endif
