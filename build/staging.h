/* Where a build works. It owns the folder INDEX.partial, which holds a lock, the index being
 * written and the state between stages, and it owns one private folder of scratch files. Publishing
 * moves the finished index into place, so INDEX is always whole or absent. */
#ifndef SFX_BUILD_STAGING_H
#define SFX_BUILD_STAGING_H

#include "io/base/file.h"

/* All zeros is a closed one. */
typedef struct {
    sfx_job *job;
    bool force;
    bool owned;
    sfx_path target;
    sfx_path root;
    sfx_path index;
    sfx_path state;
    sfx_path scratch;
    sfx_file lock;
} sfx_staging;

/* `scratch` is the user's folder for scratch files, or NULL. Close it even if this fails. */
SFX_MUST_USE bool sfx_staging_open(sfx_staging *staging, sfx_job *job, const char *index,
                                   const char *scratch, bool force);
SFX_MUST_USE bool sfx_staging_publish(sfx_staging *staging);

/* Removes all that the build owns. */
void sfx_staging_close(sfx_staging *staging);

#endif
