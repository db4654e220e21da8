/* What the algorithms on disk share: their threads, their team, their folders, and the rules by
 * which they divide the budget. With enough memory, a process that is alone touches no disk but for
 * what it keeps.
 *
 * Every step is cut into tasks. Each member of the team gets a range of them, which its threads
 * take in order. So all members must make the same calls, unless they have failed. */
#ifndef SFX_BUILD_SORT_WORKSPACE_H
#define SFX_BUILD_SORT_WORKSPACE_H

#include "build/state/team.h"
#include "build/tuning.h"
#include "io/base/remover.h"
#include "io/base/turns.h"

/* With this many bytes a suffix, doubling and DC3 keep their sorters in memory. */
enum { SFX_AMPLE_PER_SUFFIX = 128 };

/* A thread has this many words of scratch, and may have this many bytes of a file mapped. */
enum { SFX_SCRATCH_WORDS = 5 << 14, SFX_MAPPED_WINDOW = 1 << 19 };

/* All zeros is a closed one. */
typedef struct {
    sfx_job *job;
    const sfx_tuning *tuning;
    uint32_t threads;
    uint64_t *scratch;
    sfx_remover *remover;
    uint64_t memory_before; /* in use once it was open */
    uint64_t private_files; /* numbered so far */
    const char *phase;      /* for progress reports */

    /* Set by a user that shares its work or keeps files. */
    sfx_membership *team; /* NULL when alone */
    const char *folder;   /* which all members see */
    uint64_t seed;        /* tells its files from another build's */
    uint64_t shared_files;
    uint64_t retired; /* bytes of kept files that are closed, and still on the job's gauge */
} sfx_workspace;

/* The least memory in which the algorithms work, the workspace included. */
uint64_t sfx_workspace_least_memory(uint32_t threads);

/* Close the workspace even if this fails. */
SFX_MUST_USE bool sfx_workspace_open(sfx_workspace *space, sfx_job *job, const sfx_tuning *tuning,
                                     uint32_t threads);
void sfx_workspace_close(sfx_workspace *space);

static inline bool sfx_workspace_progress(const sfx_workspace *space, uint64_t done,
                                          uint64_t total) {
    return sfx_progress(space->job, space->phase, done, total);
}

/* The memory for each of `users`. It leaves a reserve for small buffers. */
uint64_t sfx_workspace_share(const sfx_workspace *space, uint64_t users);

/* The memory for the load of a sorter that is read; and for each of `users` that are filled
 * meanwhile. */
uint64_t sfx_workspace_load(const sfx_workspace *space);
uint64_t sfx_workspace_beside_load(const sfx_workspace *space, uint64_t users);

/* The symbols of a window that streams the text. */
uint64_t sfx_workspace_window(const sfx_workspace *space, uint64_t symbol_bits);

/* Files are named NUMBER-WRITER-PART. Shared ones, and all of a team's, lie in the workspace's
 * folder; the others in the job's scratch folder. */
typedef struct {
    uint64_t number;
    uint64_t shared;
    uint64_t kept; /* they outlive their user */
} sfx_file_set;

/* The first is shared if it is kept, or there is a team. */
sfx_file_set sfx_new_file_set(sfx_workspace *space, bool kept);
sfx_file_set sfx_new_private_set(sfx_workspace *space);
SFX_MUST_USE bool sfx_file_set_path(const sfx_workspace *space, sfx_file_set files, uint64_t writer,
                                    uint64_t part, sfx_path *path);

/* In the background, if the file is large. */
void sfx_workspace_remove(const sfx_workspace *space, const char *path);

/* Call this once closed files that were kept have been removed. */
void sfx_workspace_forget_retired(sfx_workspace *space);

/* Waits for all members, and makes the files that they have written visible. */
bool sfx_workspace_meet(const sfx_workspace *space);

/* Each replaces a value by the sum of all members' values, or by the least. */
SFX_MUST_USE bool sfx_workspace_sum(const sfx_workspace *space, uint64_t *value);
SFX_MUST_USE bool sfx_workspace_least(const sfx_workspace *space, uint64_t *value);

/* Returns each member's word, until the next meeting; or NULL on failure. */
const uint64_t *sfx_workspace_gather(const sfx_workspace *space, const uint64_t *word);

/* As sfx_team_show. */
SFX_MUST_USE bool sfx_workspace_show(const sfx_workspace *space, void *own, uint64_t size,
                                     void (*look)(void *context, void *bytes), void *context);

static inline uint64_t sfx_members(const sfx_workspace *space) {
    return space->team == NULL ? 1 : space->team->links.members;
}

static inline uint64_t sfx_member(const sfx_workspace *space) {
    return space->team == NULL ? 0 : space->team->links.member;
}

typedef struct {
    uint64_t begin;
    uint64_t end;
} sfx_span;

/* This member's part of `count` items. */
static inline sfx_span sfx_own_span(const sfx_workspace *space, uint64_t count) {
    return (sfx_span){sfx_share(count, sfx_member(space), sfx_members(space)),
                      sfx_share(count, sfx_member(space) + 1, sfx_members(space))};
}

typedef struct {
    uint64_t begin; /* its items */
    uint64_t end;
    uint64_t thread;
    uint64_t *scratch;
    sfx_turns *turns;
    uint64_t number;
} sfx_task;

typedef void (*sfx_task_function)(void *context, const sfx_task *task);

/* Cuts the items at the multiples of `unit`, and runs the pieces on this process's threads. */
bool sfx_run_tasks(const sfx_workspace *space, sfx_span items, uint64_t unit, sfx_task_function run,
                   void *context);

/* The same with reports of progress; and that for this member's part of `count` items. */
bool sfx_run_reported_tasks(const sfx_workspace *space, sfx_span items, uint64_t unit,
                            sfx_task_function run, void *context);
bool sfx_share_tasks(const sfx_workspace *space, uint64_t count, uint64_t unit,
                     sfx_task_function run, void *context);

/* A power of two up to `most`, which gives each thread several tasks. */
uint64_t sfx_task_unit(const sfx_workspace *space, uint64_t count, uint64_t most);

/* What lies between these two runs for one task after another. Either all tasks of a step call
 * them, even once the job has failed, or none does. */
static inline void sfx_begin_turn(const sfx_task *task) {
    sfx_take_turn(task->turns, task->number);
}

static inline void sfx_end_turn(const sfx_task *task) {
    sfx_pass_turn(task->turns, task->number + 1);
}

static inline uint64_t *sfx_workspace_scratch(const sfx_workspace *space, uint64_t thread) {
    return space->scratch + thread * SFX_SCRATCH_WORDS;
}

#endif
