/* Checked operations on folders. */
#ifndef SFX_IO_FOLDER_H
#define SFX_IO_FOLDER_H

#include "io/base/file.h"

typedef enum { SFX_PATH_MISSING, SFX_PATH_FOLDER, SFX_PATH_OTHER } sfx_path_kind;

/* Follows symbolic links. */
sfx_path_kind sfx_path_kind_of(const char *path);

/* Zeros for a missing path. */
typedef struct {
    bool regular;
    uint64_t size;
    uint64_t changed; /* when it was last written or its status was, in nanoseconds */
    uint64_t inode;
} sfx_path_status;
sfx_path_status sfx_status_of(const char *path);

/* A folder that exists already is fine. `mode` is as for mkdir. */
SFX_MUST_USE bool sfx_folder_create(sfx_job *job, const char *path, uint32_t mode);

/* Creates a folder with a new name in `parent`, for this user alone. */
SFX_MUST_USE bool sfx_folder_create_private(sfx_job *job, const char *parent, sfx_path *path);

/* TMPDIR, or /tmp. */
const char *sfx_temporary_folder(void);

/* A folder's file system, and the bytes that are free on it: UINT64_MAX if it does not tell. */
typedef struct {
    uint64_t device;
    uint64_t free_bytes;
} sfx_disk;
sfx_disk sfx_disk_of(const char *folder);

/* Whether the folder can be listed and `accept` is true of each name in it. */
bool sfx_folder_all(const char *path, bool (*accept)(const char *name));

/* Whether the folder can be listed and `visit` is true of the path of each entry. */
bool sfx_folder_each(const char *path, bool (*visit)(void *context, const char *path),
                     void *context);

/* The bytes of the files directly in a folder. */
uint64_t sfx_folder_size(const char *path);

/* Removes all that is in a folder. */
void sfx_folder_empty(const char *path);

/* Removes a file, or a folder and all in it, as far as it can, without following links. */
void sfx_folder_remove(const char *path);

SFX_MUST_USE bool sfx_folder_sync(sfx_job *job, const char *path);

SFX_MUST_USE bool sfx_rename(sfx_job *job, const char *from, const char *to);

/* Exchanges two folders in one step. False, without failing the job, where that cannot be done. */
bool sfx_folder_exchange(sfx_job *job, const char *one, const char *other);

/* Makes names that other machines have just put into a folder visible here. An NFS client remembers
 * that a name was missing until it sees that the folder has changed, so this changes it. */
void sfx_folder_refresh(const char *path);

/* What that creates, and removes unless it is killed. */
#define SFX_REFRESH_NAME ".suffice-refresh"

/* Whether the files of a folder lie in memory: on tmpfs, or on an overlay over that. */
bool sfx_folder_is_in_memory(const char *path);

typedef enum { SFX_LOCK_SHARED, SFX_LOCK_EXCLUSIVE, SFX_UNLOCK } sfx_lock_kind;

/* Locks bytes of an open file, until the file is closed or the process ends. False if another
 * process holds some of them, or the file has been removed. True where the file system has no
 * locks. */
bool sfx_lock(const sfx_file *file, sfx_lock_kind kind, uint64_t first, uint64_t count);

#endif
