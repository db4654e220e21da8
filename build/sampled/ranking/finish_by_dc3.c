/* Hands the sample's tied suffixes to DC3, as the string of each run of them and the settled suffix
 * that ends it. A settled rank decides any comparison, so the rest can be left out. */
#include "build/sampled/ranking/doubling.h"
#include "build/sort/dc3.h"

enum { AHEAD = 32 };

/* Whether a suffix belongs in the string. `*in_run` starts as false. */
static bool in_string(const sfx_groups *groups, uint64_t suffix, bool *in_run) {
    __builtin_prefetch(&groups->tied[groups->ranks[sfx_min(suffix + AHEAD, groups->count - 1)]]);
    bool follows_tied = *in_run;
    *in_run = groups->tied[groups->ranks[suffix] + UINT64_C(1)];
    return *in_run || follows_tied;
}

static bool write_string(const sfx_groups *groups, const sfx_workspace *space,
                         sfx_name_string *string) {
    if (!sfx_name_string_open(string, space, groups->count, groups->count)) {
        return false;
    }
    bool in_run = false;
    for (uint64_t suffix = 0; suffix < groups->count; suffix++) {
        if (in_string(groups, suffix, &in_run)) {
            sfx_name_string_put(string, groups->ranks[suffix]);
        }
    }
    return sfx_ok(space->job);
}

static void take_ranks(const sfx_groups *groups, sfx_cursor *ranks) {
    bool in_run = false;
    for (uint64_t suffix = 0; suffix < groups->count; suffix++) {
        if (in_string(groups, suffix, &in_run)) {
            groups->ranks[suffix] =
                (uint32_t)sfx_cursor_get_short(ranks, sfx_bytes_for(groups->count));
        }
    }
}

bool sfx_finish_groups(const sfx_groups *groups, sfx_job *job, const sfx_tuning *tuning) {
    sfx_workspace space;
    sfx_name_string string = {0};
    sfx_cursor ranks = {0};
    bool opened = sfx_workspace_open(&space, job, tuning, groups->threads);
    space.phase = "dc3";
    if (opened && write_string(groups, &space, &string) && sfx_dc3(&space, &string) &&
        sfx_workspace_cursor(&space, &ranks, &string.spool, 0)) {
        take_ranks(groups, &ranks);
    }
    sfx_cursor_close(&ranks);
    sfx_spool_close(&string.spool);
    sfx_workspace_close(&space);
    return sfx_ok(job);
}
