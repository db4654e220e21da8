/* Builds meetings and agreement between processes on the caller's one function for sharing bytes.
 */
#include "build/state/team.h"

#include "io/base/memory.h"

#include <inttypes.h>

bool sfx_team_join(sfx_membership *team, sfx_job *job, const sfx_team *links) {
    sfx_team given;
    team->job = job;
    team->links = (sfx_team){.members = 1};
    if (links == NULL || !sfx_import_options(job, &given, sizeof given, links)) {
        return sfx_ok(job);
    }
    if (given.member >= given.members || given.members > SFX_MAX_MEMBERS || given.share == NULL) {
        return sfx_fail(job, SFX_ERROR_ARGUMENT,
                        "a team has 1 to %d members, numbered from 0, and a way to share",
                        SFX_MAX_MEMBERS);
    }
    team->links = given;
    return true;
}

static bool exchange(sfx_membership *team, void *data, const uint64_t *bounds) {
    const sfx_team *links = &team->links;
    if (links->members > 1 && links->share(links->context, data, bounds) != 0) {
        team->parted = true;
        return sfx_fail(team->job, SFX_ERROR_SYSTEM, "cannot reach the build's other processes");
    }
    return true;
}

/* Leaves each member's word in `words`. */
static bool gather(sfx_membership *team, uint64_t word) {
    for (uint64_t member = 0; member <= team->links.members; member++) {
        team->word_bounds[member] = member * sizeof word;
    }
    team->words[team->links.member] = word;
    return exchange(team, team->words, team->word_bounds);
}

bool sfx_team_meet(sfx_membership *team) {
    sfx_job *job = team->job;
    if (team->parted || !gather(team, sfx_ok(job))) {
        return false;
    }
    for (uint32_t member = 0; member < team->links.members; member++) {
        if (team->words[member] == 0) {
            team->parted = true;
            return sfx_fail(
                job, SFX_CANCELLED,
                "stopped, because process %" PRIu32 " of the build failed or was stopped", member);
        }
    }
    return true;
}

bool sfx_team_gather(sfx_membership *team, uint64_t word) {
    return sfx_team_meet(team) && gather(team, word);
}

bool sfx_team_sum(sfx_membership *team, uint64_t *value) {
    if (!sfx_team_gather(team, *value)) {
        return false;
    }
    *value = 0;
    for (uint32_t member = 0; member < team->links.members; member++) {
        *value += team->words[member];
    }
    return true;
}

bool sfx_team_least(sfx_membership *team, uint64_t *value) {
    if (!sfx_team_gather(team, *value)) {
        return false;
    }
    for (uint32_t member = 0; member < team->links.members; member++) {
        *value = sfx_min(*value, team->words[member]);
    }
    return true;
}

bool sfx_team_agree(sfx_membership *team, uint64_t value) {
    uint64_t least = value;
    return sfx_team_least(team, &least) &&
           (least == value || sfx_fail(team->job, SFX_ERROR_SYSTEM,
                                       "the processes of the build do not see the same files"));
}

bool sfx_team_share(sfx_membership *team, void *data) {
    return sfx_team_meet(team) && exchange(team, data, team->bounds);
}

bool sfx_team_show(sfx_membership *team, const void *own, uint64_t size,
                   void (*look)(void *context, void *bytes), void *context) {
    void *shown = sfx_alloc(team->job, size);
    bool ok = sfx_team_meet(team);
    for (uint64_t member = 0; ok && member < team->links.members; member++) {
        for (uint64_t i = 0; i <= team->links.members; i++) {
            team->bounds[i] = i > member ? size : 0;
        }
        memcpy(shown, own, size);
        ok = exchange(team, shown, team->bounds);
        if (ok) {
            look(context, shown);
        }
    }
    sfx_free(team->job, shown);
    return ok;
}
