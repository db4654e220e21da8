/* Divides the budget among threads, sorters and spools. */
#include "build/sort/tuples/workspace.h"

#include "io/base/memory.h"

#define RESERVE (3 * SFX_MIB)
#define LEAST_FOR_SORTERS (4 * SFX_MIB)

/* A spool stays in memory if it takes at most this share of what is left. */
enum { CACHED_RECORDS = 1 << 14, SPOOL_SHARE = 12, TINY_BUFFER = 200 };

static uint64_t words_per_thread(uint64_t cached_records) {
    return sfx_max(cached_records * (SFX_MAX_WORDS + 1), SFX_MAX_PARTS);
}

/* Each thread may have a block mapped, which the budget does not see. */
static uint64_t mapped_memory(uint32_t threads) {
    return threads * (SFX_BLOCK_SIZE + 2 * (uint64_t)SFX_PAGE);
}

static uint64_t own_memory(uint32_t threads) {
    return 8 * words_per_thread(CACHED_RECORDS) * threads + mapped_memory(threads);
}

uint64_t sfx_workspace_least_memory(uint32_t threads) {
    return own_memory(threads) + RESERVE + LEAST_FOR_SORTERS;
}

bool sfx_workspace_open(sfx_workspace *space, sfx_job *job, const sfx_tuning *tuning,
                        uint32_t threads) {
    uint64_t cached = sfx_min(tuning->scratch_records, CACHED_RECORDS);
    *space = (sfx_workspace){.job = job,
                             .tuning = tuning,
                             .threads = threads,
                             .cached_records = cached != 0 ? cached : CACHED_RECORDS,
                             .phase = "sort"};
    sfx_gauge_add(&job->memory, mapped_memory(threads));
    space->scratch = sfx_alloc(job, 8 * words_per_thread(space->cached_records) * threads);
    return space->scratch != NULL;
}

void sfx_workspace_close(sfx_workspace *space) {
    if (space->job != NULL) {
        sfx_free(space->job, space->scratch);
        atomic_fetch_sub(&space->job->memory.now, mapped_memory(space->threads));
        *space = (sfx_workspace){0};
    }
}

uint64_t *sfx_workspace_scratch(const sfx_workspace *space, uint64_t thread) {
    return space->scratch + thread * words_per_thread(space->cached_records);
}

uint64_t sfx_workspace_share(const sfx_workspace *space, uint64_t users) {
    uint64_t left = sfx_memory_left(space->job);
    return (left - sfx_min(left / 2, RESERVE)) / users;
}

static uint64_t block_size(const sfx_workspace *space) {
    return space->tuning->sorter_records != 0 ? TINY_BUFFER : SFX_BLOCK_SIZE;
}

bool sfx_workspace_spool(const sfx_workspace *space, sfx_spool *spool, uint64_t size) {
    uint64_t left = sfx_memory_left(space->job);
    bool fits = size <= left / SPOOL_SHARE && space->tuning->sorter_records == 0;
    /* DC3 keeps a spool open at each level of its recursion, so buffers shrink with the memory. */
    uint64_t buffer = sfx_min(block_size(space), sfx_max(left / 64, SFX_PAGE));
    return sfx_spool_open(spool, space->job, fits ? size + sizeof(uint64_t) : buffer);
}

bool sfx_workspace_cursor(const sfx_workspace *space, sfx_cursor *cursor, const sfx_spool *spool,
                          uint64_t offset) {
    return sfx_cursor_on_spool(cursor, spool, offset, block_size(space));
}

uint64_t sfx_workspace_window(const sfx_workspace *space, uint64_t symbol_bits) {
    uint64_t forced = space->tuning->text_window;
    return forced != 0 ? forced : 8 * SFX_BLOCK_SIZE / symbol_bits;
}
