/* This process among those that make one index together. Alone, every call here does nothing.
 *
 * Members meet in the same order. Each meeting begins by asking whether all are well, and a member
 * that has failed goes to one last meeting, so the others never wait for it in vain. */
#ifndef SFX_BUILD_STATE_TEAM_H
#define SFX_BUILD_STATE_TEAM_H

#include "io/base/job.h"
#include "suffice/build.h"

typedef struct {
    sfx_job *job;
    sfx_team links;
    bool parted; /* a member has failed, and all know */
    uint64_t bounds[SFX_MAX_MEMBERS + 1];
    uint64_t words[SFX_MAX_MEMBERS];
    uint64_t word_bounds[SFX_MAX_MEMBERS + 1];
} sfx_membership;

/* `links` is the caller's, or NULL. */
SFX_MUST_USE bool sfx_team_join(sfx_membership *team, sfx_job *job, const sfx_team *links);

static inline bool sfx_team_leads(const sfx_membership *team) {
    return team->links.member == 0;
}

/* Waits for all. False, with the job failed, if any member's has. */
bool sfx_team_meet(sfx_membership *team);

/* Leaves each member's word in `words`. */
SFX_MUST_USE bool sfx_team_gather(sfx_membership *team, uint64_t word);

/* Each replaces a value by the sum of all members', or by the least. */
SFX_MUST_USE bool sfx_team_sum(sfx_membership *team, uint64_t *value);
SFX_MUST_USE bool sfx_team_least(sfx_membership *team, uint64_t *value);

/* Fails unless all members have the same value. */
SFX_MUST_USE bool sfx_team_agree(sfx_membership *team, uint64_t value);

/* Member i has the bytes from `team->bounds[i]` up to the next bound, as the caller has set them.
 * Afterwards all have all. */
SFX_MUST_USE bool sfx_team_share(sfx_membership *team, void *data);

/* Shows each member's `size` bytes to all, one member after another. */
SFX_MUST_USE bool sfx_team_show(sfx_membership *team, const void *own, uint64_t size,
                                void (*look)(void *context, void *bytes), void *context);

#endif
