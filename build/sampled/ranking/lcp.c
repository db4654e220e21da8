/* The sample's long LCP values, by Kasai's argument. If a marked suffix shares l symbols with the
 * one ranked before it, and l is at least the depth, then the next mark, d symbols on, shares at
 * least l - d with the one before it. So in text order each comparison resumes where the last one
 * stopped, and the work is linear. */
#include "build/sampled/ranking/ranking.h"

#include "io/base/machine.h"

enum { STRETCH = 4096, AHEAD = 16, TASKS_PER_THREAD = 8 };

SFX_INLINE const uint32_t *ranks_from(const sfx_sample *sample, uint64_t position) {
    return sample->ranks + sample->marks.directory[position / SFX_MARK_BLOCK];
}

/* `*matched_to` is the position up to which the last comparison agreed. */
SFX_HOT static void complete_stretch(const sfx_sample *sample, const uint64_t *order,
                                     uint64_t start, uint64_t *matched_to) {
    const sfx_text *text = sample->text;
    uint32_t *lcps = sample->lcps[0];
    uint64_t positions[STRETCH];
    uint64_t count =
        sfx_marks_list(&sample->marks, start, sfx_min(start + STRETCH, text->length), positions);
    const uint32_t *ranks = ranks_from(sample, start);
    const uint32_t *last = sample->ranks + sample->marks.count - 1;
    for (uint64_t i = 0; i < count; i++) {
        if (last - (ranks + i) > INT64_C(2) * AHEAD) {
            __builtin_prefetch(&lcps[ranks[i + UINT64_C(2) * AHEAD]]);
            uint64_t soon = ranks[i + AHEAD];
            /* That mark may be another thread's. */
            bool is_unknown = __atomic_load_n(&lcps[soon], __ATOMIC_RELAXED) == SFX_LCP_UNKNOWN;
            __builtin_prefetch(&order[is_unknown ? soon - 1 : 0]);
        }
        if (lcps[ranks[i]] != SFX_LCP_UNKNOWN) {
            *matched_to = 0;
            continue;
        }
        uint64_t position = positions[i];
        uint64_t known = sfx_max(*matched_to, position + sample->depth) - position;
        uint64_t lcp =
            known + sfx_text_lcp(text, position + known, order[ranks[i] - 1] + known, UINT64_MAX);
        *matched_to = position + lcp;
        __atomic_store_n(&lcps[ranks[i]], (uint32_t)sfx_min(lcp, sample->lcp_cap),
                         __ATOMIC_RELAXED);
    }
}

void sfx_complete_sample_lcp(const sfx_sample *sample, uint64_t *order, uint32_t threads) {
    uint64_t stretches = sfx_ceil_div(sample->text->length, STRETCH);
    /* Few tasks, because each starts its first comparison from nothing. */
    uint64_t tasks = (uint64_t)threads * TASKS_PER_THREAD;
    sfx_sample_positions(sample, order, threads);
#pragma omp parallel for num_threads(threads) schedule(dynamic)
    for (uint64_t task = 0; task < tasks; task++) {
        uint64_t matched_to = 0;
        uint64_t end = sfx_share(stretches, task + 1, tasks);
        for (uint64_t stretch = sfx_share(stretches, task, tasks); stretch < end; stretch++) {
            complete_stretch(sample, order, stretch * STRETCH, &matched_to);
        }
    }
}
