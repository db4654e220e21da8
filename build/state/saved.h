/* The files of a staging folder's state. Each is a container that names its build, and gets its own
 * name only once it is whole. One that is missing, damaged or another build's is simply not there:
 * its work is done again. */
#ifndef SFX_BUILD_STATE_SAVED_H
#define SFX_BUILD_STATE_SAVED_H

#include "build/state/staging.h"
#include "io/format/container.h"

#define SFX_STATE_RECORD "record"
#define SFX_STATE_SAMPLE "sample"
#define SFX_STATE_ROUNDS "rounds"

/* Close the writer even if these fail. Committing syncs if it must `last` or the state is shared.
 */
SFX_MUST_USE bool sfx_state_begin(sfx_container_writer *writer, const sfx_staging *staging,
                                  const char *name);
SFX_MUST_USE bool sfx_state_commit(sfx_container_writer *writer, const sfx_staging *staging,
                                   const char *name, bool last);

/* A whole file of one structure. */
SFX_MUST_USE bool sfx_state_put(const sfx_staging *staging, const char *name, const void *data,
                                uint64_t size, bool last);
SFX_MUST_USE bool sfx_state_get(const sfx_staging *staging, const char *name, void *data,
                                uint64_t size);

bool sfx_state_has(const sfx_staging *staging, const char *name);
void sfx_state_drop(const sfx_staging *staging, const char *name);

/* Whether the state holds more than the record. */
bool sfx_state_holds_work(const sfx_staging *staging);

/* What may be damaged is read under a zeroed job of its own, a probe. Ending it tells whether all
 * was sound. A failure that is not damage, such as too many open files, passes to the real job,
 * since it is no reason to throw work away. */

bool sfx_probe_end(sfx_job *job, const sfx_job *probe);

/* Opens a file of this build and compares its checksums. Close it even if this fails. */
SFX_MUST_USE bool sfx_state_open(sfx_container *file, sfx_job *probe, const sfx_staging *staging,
                                 const char *name);

/* The same, but a section's checksum is compared only when that is read. */
SFX_MUST_USE bool sfx_state_open_unchecked(sfx_container *file, sfx_job *probe,
                                           const sfx_staging *staging, const char *name);

#endif
