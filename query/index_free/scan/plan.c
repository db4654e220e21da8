/* Chooses the algorithms of a scan, and builds their tables. `auto` compares costs in picoseconds a
 * letter, from the benchmark's scan suite on human DNA. Its exact searches are linear on any
 * text. */
#include "query/index_free/scan/plan.h"

#include "io/base/memory.h"

#define CACHED_TABLES (8 * SFX_MIB)

enum {
    HORSPOOL_STEP = 550,
    HORSPOOL_LEAST = 8,
    AHO_CORASICK_CACHED = 300,
    AHO_CORASICK_UNCACHED = 3000,
    KARP_RABIN_PASS = 1600,
    /* Karp-Rabin may compare a whole needle at every letter, so it gets none longer than this. */
    LONGEST_HASHED = 255
};

static const struct {
    const char *name;
    const sfx_method *method;
} algorithms[] = {
    [SFX_SCAN_AUTO] = {"auto", NULL},
    [SFX_SCAN_SHIFT_OR] = {"shift-or", &sfx_shift_or},
    [SFX_SCAN_HORSPOOL] = {"horspool", &sfx_horspool},
    [SFX_SCAN_KMP] = {"kmp", &sfx_kmp},
    [SFX_SCAN_KARP_RABIN] = {"karp-rabin", &sfx_karp_rabin},
    [SFX_SCAN_AHO_CORASICK] = {"aho-corasick", &sfx_aho_corasick},
};

const char *sfx_scan_algorithm_name(sfx_scan_algorithm algorithm) {
    return (size_t)algorithm < SFX_COUNT_OF(algorithms) ? algorithms[algorithm].name : NULL;
}

static uint64_t horspool_cost(const sfx_needles *needles) {
    uint64_t cost = 0;
    for (uint64_t i = 0; i < needles->count; i++) {
        cost +=
            HORSPOOL_LEAST + HORSPOOL_STEP / sfx_horspool_stride(needles, needles->items[i].length);
    }
    return cost;
}

static uint64_t karp_rabin_cost(const sfx_needles *needles) {
    uint64_t classes = 0;
    for (uint64_t i = 0; i < needles->count; i++) {
        classes |= UINT64_C(1) << sfx_bit_width(needles->items[i].length);
    }
    return KARP_RABIN_PASS * sfx_count_ones(classes);
}

/* Moves the needles that are short enough for Karp-Rabin to the front, and counts them. */
static uint64_t put_short_first(const sfx_needles *needles) {
    uint64_t count = 0;
    for (uint64_t i = 0; i < needles->count; i++) {
        sfx_needle needle = needles->items[i];
        if (needle.length <= LONGEST_HASHED) {
            needles->items[i] = needles->items[count];
            needles->items[count++] = needle;
        }
    }
    return count;
}

static void add_stage(sfx_scan_plan *self, sfx_scan_algorithm algorithm,
                      const sfx_needles *needles) {
    if (needles->count > 0) {
        self->stages[self->count++] = (sfx_scan_stage){algorithm, *needles, NULL};
    }
}

static void choose_exact(sfx_scan_plan *self, const sfx_job *job, const sfx_needles *needles) {
    uint64_t cut = put_short_first(needles);
    sfx_needles shorter = sfx_needles_part(needles, 0, cut);
    sfx_needles longer = sfx_needles_part(needles, cut, needles->count);
    uint64_t skipping = horspool_cost(needles);
    uint64_t hashing = karp_rabin_cost(&shorter) + horspool_cost(&longer);
    uint64_t tables = sfx_aho_corasick.memory(needles);
    uint64_t walking = tables <= CACHED_TABLES ? AHO_CORASICK_CACHED : AHO_CORASICK_UNCACHED;
    if (walking < sfx_min(skipping, hashing) && tables <= sfx_memory_left(job) / 2) {
        add_stage(self, SFX_SCAN_AHO_CORASICK, needles);
    } else if (skipping <= hashing) {
        add_stage(self, SFX_SCAN_HORSPOOL, needles);
    } else {
        add_stage(self, SFX_SCAN_KARP_RABIN, &shorter);
        add_stage(self, SFX_SCAN_HORSPOOL, &longer);
    }
}

static bool prepare(sfx_scan_stage *stage, sfx_job *job) {
    const char *name = algorithms[stage->algorithm].name;
    const sfx_method *method = algorithms[stage->algorithm].method;
    uint64_t bytes = method->memory(&stage->needles);
    if (bytes == UINT64_MAX) {
        return sfx_fail(
            job, SFX_ERROR_INPUT,
            "the patterns are past the limit of %s, 8G of tables; use another algorithm", name);
    }
    if (bytes > sfx_memory_left(job)) {
        return sfx_fail(job, SFX_ERROR_MEMORY,
                        "%s needs %s for these patterns, and --memory leaves %s", name,
                        sfx_format_size(bytes).text, sfx_format_size(sfx_memory_left(job)).text);
    }
    sfx_log(job, SFX_LOG_INFO, "algorithm: %s", name);
    stage->tables = sfx_alloc(job, bytes);
    if (stage->tables != NULL) {
        method->prepare(stage->tables, &stage->needles, job);
    }
    return sfx_ok(job);
}

bool sfx_scan_plan_make(sfx_scan_plan *plan, sfx_job *job, const sfx_needles *needles,
                        sfx_scan_algorithm algorithm) {
    *plan = (sfx_scan_plan){.longest = needles->longest};
    if (algorithm != SFX_SCAN_AUTO) {
        add_stage(plan, algorithm, needles);
    } else if (needles->sets != NULL) {
        add_stage(plan, SFX_SCAN_SHIFT_OR, needles);
    } else {
        choose_exact(plan, job, needles);
    }
    for (uint64_t i = 0; i < plan->count && prepare(&plan->stages[i], job); i++) {
    }
    return sfx_ok(job);
}

void sfx_scan_plan_free(sfx_scan_plan *plan, sfx_job *job) {
    for (uint64_t i = 0; i < plan->count; i++) {
        sfx_free(job, plan->stages[i].tables);
    }
    *plan = (sfx_scan_plan){0};
}

void sfx_scan_plan_search(const sfx_scan_plan *plan, const sfx_piece *piece) {
    for (const sfx_scan_stage *stage = plan->stages; stage < plan->stages + plan->count; stage++) {
        algorithms[stage->algorithm].method->search(stage->tables, &stage->needles, piece);
    }
}
