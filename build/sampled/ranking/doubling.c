/* A round gives each member of a group the rank of the suffix `reach` names on, and sorts the group
 * by it. Suffixes that are alone in their group are discarded: a round only skips over them. All
 * ranks are read before any is written, so threads need no locks. */
#include "build/sampled/ranking/doubling.h"

#include "build/sort/words/words.h"

#include <omp.h>

enum { CHUNKS = 1024, IN_FLIGHT = 32 };

/* Delays random accesses by IN_FLIGHT steps, so that their prefetches arrive. */
typedef struct {
    uint64_t items[IN_FLIGHT];
    uint64_t added;
} delay_line;

/* The first place from `place` on, before `end`, whose flag is not `flag`. Another thread may be
 * writing those from `end` on. */
static uint64_t skip_flags(const uint8_t *tied, uint64_t place, uint64_t end, uint8_t flag) {
    for (; place + 8 <= end; place += 8) {
        uint64_t others = sfx_load64(tied + place) ^ flag * UINT64_C(0x0101010101010101);
        if (others != 0) {
            return place + sfx_trailing_zeros(others) / 8;
        }
    }
    while (place < end && tied[place] == flag) {
        place++;
    }
    return place;
}

/* Finds the next group in [*first, end), as [*first, *next). */
static bool next_group(const sfx_groups *groups, uint64_t *first, uint64_t *next, uint64_t end) {
    uint64_t second = skip_flags(groups->tied, *next, end, 0);
    *first = second - 1;
    *next = skip_flags(groups->tied, second, end, 1);
    return second < end;
}

static void fetch_key(const sfx_groups *groups, uint64_t place) {
    uint32_t suffix = (uint32_t)groups->order[place];
    groups->order[place] = (uint64_t)groups->ranks[suffix + groups->reach] << 32 | suffix;
}

static void fetch_keys(const sfx_groups *groups, uint64_t begin, uint64_t end) {
    delay_line line = {.added = 0};
    for (uint64_t first, next = begin; next_group(groups, &first, &next, end);) {
        for (uint64_t place = first; place < next; place++) {
            __builtin_prefetch(&groups->ranks[(uint32_t)groups->order[place] + groups->reach]);
            uint64_t *item = &line.items[line.added % IN_FLIGHT];
            if (line.added++ >= IN_FLIGHT) {
                fetch_key(groups, *item);
            }
            *item = place;
        }
    }
    for (uint64_t i = 0; i < sfx_min(line.added, IN_FLIGHT); i++) {
        fetch_key(groups, line.items[i]);
    }
}

static void store_rank(const sfx_groups *groups, uint64_t rank_and_suffix) {
    groups->ranks[(uint32_t)rank_and_suffix] = (uint32_t)(rank_and_suffix >> 32);
}

/* Splits a sorted group where its keys change, and returns how many places stay tied. */
static uint64_t split_group(const sfx_groups *groups, uint64_t first, uint64_t end,
                            delay_line *line) {
    const uint64_t *order = groups->order;
    uint64_t still_tied = 0;
    for (uint64_t place = first + 1, rank = first; place < end; place++) {
        bool tied = (order[place] ^ order[place - 1]) >> 32 == 0;
        groups->tied[place] = tied;
        still_tied += tied;
        rank = tied ? rank : place;
        if (rank != first) {
            uint32_t suffix = (uint32_t)order[place];
            __builtin_prefetch(&groups->ranks[suffix], 1);
            uint64_t *item = &line->items[line->added % IN_FLIGHT];
            if (line->added++ >= IN_FLIGHT) {
                store_rank(groups, *item);
            }
            *item = rank << 32 | suffix;
        }
    }
    return still_tied;
}

static uint64_t sort_groups(const sfx_groups *groups, uint64_t begin, uint64_t end) {
    sfx_scratch scratch = {groups->scratch +
                               (uint64_t)omp_get_thread_num() * groups->scratch_records,
                           groups->scratch_records, groups->vector_level};
    delay_line line = {.added = 0};
    uint64_t still_tied = 0;
    for (uint64_t first, next = begin; next_group(groups, &first, &next, end);) {
        sfx_sort_words(groups->order + first, next - first, 32, &scratch);
        still_tied += split_group(groups, first, next, &line);
    }
    for (uint64_t i = 0; i < sfx_min(line.added, IN_FLIGHT); i++) {
        store_rank(groups, line.items[i]);
    }
    return still_tied;
}

uint64_t sfx_double_groups(sfx_groups *groups) {
    /* Chunks begin where groups do. */
    uint64_t bounds[CHUNKS + 1] = {0};
    for (uint64_t chunk = 1; chunk <= CHUNKS; chunk++) {
        uint64_t place = sfx_max(bounds[chunk - 1], sfx_share(groups->count, chunk, CHUNKS));
        bounds[chunk] = skip_flags(groups->tied, place, groups->count, 1);
    }
    uint64_t still_tied = 0;
#pragma omp parallel num_threads(groups->threads) reduction(+ : still_tied)
    {
#pragma omp for schedule(dynamic)
        for (uint64_t chunk = 0; chunk < CHUNKS; chunk++) {
            fetch_keys(groups, bounds[chunk], bounds[chunk + 1]);
        }
#pragma omp for schedule(dynamic)
        for (uint64_t chunk = 0; chunk < CHUNKS; chunk++) {
            still_tied += sort_groups(groups, bounds[chunk], bounds[chunk + 1]);
        }
    }
    groups->reach *= 2;
    return still_tied;
}
