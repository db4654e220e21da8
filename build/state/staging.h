/* Where a build works: the folder INDEX.partial, and one private folder of scratch files.
 *
 *   suffice.lock   ranges of it are locked for the build, and for each shard
 *   lease-*        one for each process, for file systems whose locks do not reach every node
 *   incoming/      the text while it is read
 *   index/         the index being written. Publishing moves it, so INDEX is whole or absent
 *   state/         what a later run or another task needs, as files that are whole or absent
 *   rounds/        the whole-text path's arrays, for which state/ vouches
 *   aligners/NAME/ those three again for each text of an aligner, whose index/ is not moved whole
 *   old-ID          an index that is being replaced, where two folders cannot be exchanged
 *   scratch-ID     a process's scratch folder, or a file that says where that is */
#ifndef SFX_BUILD_STATE_STAGING_H
#define SFX_BUILD_STATE_STAGING_H

#include "build/state/lease.h"
#include "io/format/container.h"

typedef enum {
    SFX_OWNER,   /* has the whole folder */
    SFX_TASK,    /* writes some shards, beside other tasks */
    SFX_FOLLOWER /* writes some shards, for an owner that is running */
} sfx_role;

/* Set the members up to `shared`, and zero the rest. */
typedef struct {
    sfx_job *job;
    sfx_role role;
    bool force; /* a finished index may be replaced */
    bool joins; /* the folder must exist already */
    /* Unless NULL, no folder is published, and the build works in INDEX.`aligner`.partial. So
     * builds for different aligners can run side by side. */
    const char *aligner;
    bool shared; /* other machines will read the state */

    bool locked;
    bool only_looks; /* the texts stay where they were read to */
    bool keep;       /* closing leaves the folder for a later run */
    uint64_t build;  /* stands in every file of the state */
    sfx_path target;
    sfx_path prefix; /* of aligners' files */
    sfx_path root;
    sfx_path incoming;

    /* Of the text that is being worked on. */
    sfx_identity text; /* of the file that parsing wrote */
    sfx_path text_folder;
    sfx_path index;
    sfx_path state;
    sfx_path rounds;
    sfx_path scratch;
    sfx_path scratch_note;
    sfx_file lock;
    sfx_lease lease;
} sfx_staging;

/* `scratch` is the folder for scratch files, or NULL. Close it even if this fails. */
SFX_MUST_USE bool sfx_staging_open(sfx_staging *staging, const char *index, const char *scratch);
void sfx_staging_close(sfx_staging *staging);

/* Turns to the text of this name: NULL for suffice's own, whose state/ has the build's record too.
 */
void sfx_staging_turn_to(sfx_staging *staging, const char *name, sfx_identity text);

/* Creates the folder that a text of this name is read into. */
SFX_MUST_USE bool sfx_staging_make_room(const sfx_staging *staging, const char *name,
                                        sfx_path *folder);

/* Whether the index may be written: its name is free, or it may be replaced. */
SFX_MUST_USE bool sfx_staging_check_target(const sfx_staging *staging);

/* For a task. `text` counts the build's texts. */
SFX_MUST_USE bool sfx_staging_lock_shards(sfx_staging *staging, uint64_t text, uint64_t first,
                                          uint64_t end);

/* Throws away what earlier runs made, and takes the incoming texts into the index. */
SFX_MUST_USE bool sfx_staging_start_afresh(sfx_staging *staging);

/* Call this before reading what other machines have written since the folder was opened. */
void sfx_staging_refresh(const sfx_staging *staging);

/* Opens the text, which must be the one that was parsed. Close it even if this fails. */
SFX_MUST_USE bool sfx_staging_open_text(const sfx_staging *staging, sfx_container *text);

SFX_MUST_USE bool sfx_staging_sync_text(const sfx_staging *staging);
SFX_MUST_USE bool sfx_staging_publish(sfx_staging *staging);

/* Records that a stage was run too early, and is false. */
bool sfx_not_prepared(const sfx_staging *staging, const char *why);

#endif
