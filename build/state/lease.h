/* Keeps two builds of one index apart where locks do not: many clusters mount their shared file
 * system with locks that hold on one node only, or with none.
 *
 * A lease is an empty file in the staging folder. Its name says which shards it is for and which
 * process holds it, and the holder renews its time every few seconds. A newcomer creates its own
 * lease and then looks at the others, so of two that start together at least one sees the other.
 * Whether a holder on this machine is alive, /proc tells. One elsewhere is alive if its lease is
 * renewed, and dead once that has expired. A holder that was only suspended then finds its lease
 * gone, and stops. */
#ifndef SFX_BUILD_STATE_LEASE_H
#define SFX_BUILD_STATE_LEASE_H

#include "io/base/file.h"
#include "io/base/thread.h"

/* All zeros is one that is not held. */
typedef struct {
    sfx_job *job;
    sfx_path path;
    sfx_timer renewal;
} sfx_lease;

/* Begins to hold numbers `first` up to `end` in `folder`. Release the lease even if this fails. */
SFX_MUST_USE bool sfx_lease_take(sfx_lease *lease, sfx_job *job, const char *folder, uint64_t first,
                                 uint64_t end);

/* Whether no living process holds any of the same numbers. It removes such leases of the dead, and
 * may wait for one to expire. */
bool sfx_lease_is_alone(const sfx_lease *lease);

void sfx_lease_release(sfx_lease *lease);

/* Whether another build has taken this process for dead. Its files are then not ours to touch. */
bool sfx_lease_is_lost(const sfx_lease *lease);

/* Fails the job in that case. Call it before each change that others rely on. */
SFX_MUST_USE bool sfx_lease_renew(const sfx_lease *lease);

bool sfx_is_lease_name(const char *name);

#endif
