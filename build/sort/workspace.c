/* Divides the budget among sorters, and the work among members and threads. */
#include "build/sort/workspace.h"

#include "io/base/folder.h"
#include "io/base/memory.h"

#include <inttypes.h>
#include <omp.h>

#define RESERVE (2 * SFX_MIB)
#define LEAST_FOR_SORTERS (4 * SFX_MIB)
#define LARGE_FILE (64 * SFX_KIB)
#define TEXT_WINDOW (256 * SFX_KIB)

enum { TASKS_PER_THREAD = 8, TASKS_BETWEEN_REPORTS = 256, LEAST_UNIT = 1 << 10 };

/* The budget does not see mappings. */
static uint64_t mapped_memory(uint32_t threads) {
    return threads * (SFX_MAPPED_WINDOW + 2 * (uint64_t)SFX_PAGE);
}

static uint64_t scratch_memory(uint32_t threads) {
    return sizeof(uint64_t) * SFX_SCRATCH_WORDS * threads;
}

uint64_t sfx_workspace_least_memory(uint32_t threads) {
    return scratch_memory(threads) + mapped_memory(threads) + RESERVE + LEAST_FOR_SORTERS;
}

bool sfx_workspace_open(sfx_workspace *space, sfx_job *job, const sfx_tuning *tuning,
                        uint32_t threads) {
    *space = (sfx_workspace){.job = job, .tuning = tuning, .threads = threads, .phase = "sort"};
    sfx_gauge_add(&job->memory, mapped_memory(threads));
    space->scratch = sfx_alloc(job, scratch_memory(threads) + sizeof(sfx_remover));
    if (space->scratch != NULL) {
        space->remover = (void *)sfx_workspace_scratch(space, threads);
    }
    space->memory_before = atomic_load(&job->memory.now);
    return space->scratch != NULL;
}

void sfx_workspace_close(sfx_workspace *space) {
    if (space->job != NULL) {
        if (space->remover != NULL) {
            sfx_remover_wait(space->remover);
        }
        sfx_workspace_forget_retired(space);
        sfx_free(space->job, space->scratch);
        atomic_fetch_sub(&space->job->memory.now, mapped_memory(space->threads));
        *space = (sfx_workspace){0};
    }
}

static uint64_t less_reserve(uint64_t memory) {
    return memory - sfx_min(memory / 2, RESERVE);
}

uint64_t sfx_workspace_share(const sfx_workspace *space, uint64_t users) {
    return less_reserve(sfx_memory_left(space->job)) / users;
}

/* A larger load means fewer partitions, and so larger appends for all that is filled. */
uint64_t sfx_workspace_load(const sfx_workspace *space) {
    uint64_t limit = space->job->memory_limit == 0 ? UINT64_MAX : space->job->memory_limit;
    return less_reserve(limit - sfx_min(limit, space->memory_before)) / 8 * 5;
}

uint64_t sfx_workspace_beside_load(const sfx_workspace *space, uint64_t users) {
    uint64_t left = sfx_workspace_share(space, 1);
    return (left - sfx_min(sfx_workspace_load(space), left / 8 * 7)) / users;
}

uint64_t sfx_workspace_window(const sfx_workspace *space, uint64_t symbol_bits) {
    return sfx_tuned(space->tuning->text_window, 8 * TEXT_WINDOW / symbol_bits);
}

/* Members' numbers lie far apart, and above the shared ones. */
sfx_file_set sfx_new_private_set(sfx_workspace *space) {
    return (sfx_file_set){.number = ((sfx_member(space) + 1) << 40) + space->private_files++};
}

sfx_file_set sfx_new_file_set(sfx_workspace *space, bool kept) {
    return kept || space->team != NULL ? (sfx_file_set){space->shared_files++, true, kept}
                                       : sfx_new_private_set(space);
}

bool sfx_file_set_path(const sfx_workspace *space, sfx_file_set files, uint64_t writer,
                       uint64_t part, sfx_path *path) {
    sfx_job *job = space->job;
    bool in_folder = files.shared || space->team != NULL;
    return (in_folder || sfx_has_scratch(job)) &&
           sfx_path_format(job, path, "%s/%" PRIu64 "-%" PRIu64 "-%" PRIu64,
                           in_folder ? space->folder : job->scratch_folder, files.number, writer,
                           part);
}

void sfx_workspace_remove(const sfx_workspace *space, const char *path) {
    if (sfx_status_of(path).size >= sfx_tuned(16 * space->tuning->sorter_records, LARGE_FILE)) {
        sfx_remove_soon(space->remover, path);
    } else {
        sfx_folder_remove(path);
    }
}

void sfx_workspace_forget_retired(sfx_workspace *space) {
    atomic_fetch_sub(&space->job->scratch.now, space->retired);
    space->retired = 0;
}

bool sfx_workspace_meet(const sfx_workspace *space) {
    if (space->team != NULL && sfx_team_meet(space->team)) {
        sfx_folder_refresh(space->folder);
    }
    return sfx_ok(space->job);
}

bool sfx_workspace_sum(const sfx_workspace *space, uint64_t *value) {
    return space->team == NULL ? sfx_ok(space->job) : sfx_team_sum(space->team, value);
}

bool sfx_workspace_least(const sfx_workspace *space, uint64_t *value) {
    return space->team == NULL ? sfx_ok(space->job) : sfx_team_least(space->team, value);
}

const uint64_t *sfx_workspace_gather(const sfx_workspace *space, const uint64_t *word) {
    if (space->team == NULL) {
        return sfx_ok(space->job) ? word : NULL;
    }
    return sfx_team_gather(space->team, *word) ? space->team->words : NULL;
}

bool sfx_workspace_show(const sfx_workspace *space, void *own, uint64_t size,
                        void (*look)(void *context, void *bytes), void *context) {
    if (space->team != NULL) {
        return sfx_team_show(space->team, own, size, look, context);
    }
    look(context, own);
    return sfx_ok(space->job);
}

bool sfx_run_tasks(const sfx_workspace *space, sfx_span items, uint64_t unit, sfx_task_function run,
                   void *context) {
    if (items.begin >= items.end || !sfx_ok(space->job)) {
        return sfx_ok(space->job);
    }
    uint64_t first = items.begin / unit;
    uint64_t count = sfx_ceil_div(items.end, unit) - first;
    sfx_turns turns;
    sfx_turns_open(&turns);
#pragma omp parallel for num_threads(space->threads) schedule(monotonic : dynamic) if (count > 1)
    for (uint64_t number = 0; number < count; number++) {
        uint64_t thread = (uint64_t)omp_get_thread_num();
        sfx_poll(space->job);
        run(context, &(sfx_task){sfx_max((first + number) * unit, items.begin),
                                 sfx_min((first + number + 1) * unit, items.end), thread,
                                 sfx_workspace_scratch(space, thread), &turns, number});
    }
    sfx_turns_close(&turns);
    return sfx_ok(space->job);
}

bool sfx_run_reported_tasks(const sfx_workspace *space, sfx_span items, uint64_t unit,
                            sfx_task_function run, void *context) {
    uint64_t wave = unit * space->threads * TASKS_BETWEEN_REPORTS;
    for (uint64_t at = items.begin;
         at < items.end && sfx_workspace_progress(space, at - items.begin, items.end - items.begin);
         at += wave) {
        sfx_run_tasks(space, (sfx_span){at, sfx_min(at + wave, items.end)}, unit, run, context);
    }
    return sfx_ok(space->job);
}

bool sfx_share_tasks(const sfx_workspace *space, uint64_t count, uint64_t unit,
                     sfx_task_function run, void *context) {
    return sfx_run_reported_tasks(space, sfx_own_span(space, count), unit, run, context);
}

uint64_t sfx_task_unit(const sfx_workspace *space, uint64_t count, uint64_t most) {
    uint64_t forced = space->tuning->sorter_records;
    uint64_t even = count / ((uint64_t)TASKS_PER_THREAD * space->threads);
    uint64_t unit = sfx_min(forced != 0 ? forced / 2 : sfx_max(even, LEAST_UNIT), most);
    return UINT64_C(1) << (sfx_bit_width(unit | 1) - 1);
}
