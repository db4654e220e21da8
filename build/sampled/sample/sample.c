/* Compares two suffixes, and measures their common prefix, by way of the ranked sample. */
#include "build/sampled/sample/sample.h"

#include "io/base/machine.h"
#include "io/base/memory.h"

void sfx_sample_free(sfx_sample *sample, sfx_job *job) {
    sfx_marks_free(&sample->marks, job);
    sfx_free(job, sample->ranks);
    for (size_t level = 0; level < SFX_SAMPLE_LEVELS; level++) {
        sfx_free(job, sample->lcps[level]);
    }
    *sample = (sfx_sample){0};
}

void sfx_sample_positions(const sfx_sample *sample, uint64_t *by_rank, uint32_t threads) {
    enum { STRETCH = 4096 };
    uint64_t length = sample->text->length;
#pragma omp parallel for num_threads(threads) schedule(dynamic, 256)
    for (uint64_t start = 0; start < length; start += STRETCH) {
        uint64_t positions[STRETCH];
        uint64_t count =
            sfx_marks_list(&sample->marks, start, sfx_min(start + STRETCH, length), positions);
        const uint32_t *ranks = sample->ranks + sample->marks.directory[start / SFX_MARK_BLOCK];
        for (uint64_t i = 0; i < count; i++) {
            __builtin_prefetch(&by_rank[ranks[i]], 1);
        }
        for (uint64_t i = 0; i < count; i++) {
            by_rank[ranks[i]] = positions[i];
        }
    }
}

SFX_INLINE uint32_t least_in(const uint32_t *values, uint64_t begin, uint64_t end, uint32_t least) {
    for (uint64_t i = begin; i < end; i++) {
        least = values[i] < least ? values[i] : least;
    }
    return least;
}

bool sfx_sample_add_minima(sfx_sample *sample, sfx_job *job, uint32_t threads) {
    uint64_t count = sample->marks.count / SFX_SAMPLE_FAN;
    for (size_t level = 1; count > 0; level++, count /= SFX_SAMPLE_FAN) {
        const uint32_t *below = sample->lcps[level - 1];
        uint32_t *minima = sample->lcps[level] = sfx_alloc(job, 4 * count);
        if (minima == NULL) {
            return false;
        }
#pragma omp parallel for num_threads(threads)
        for (uint64_t i = 0; i < count; i++) {
            minima[i] = least_in(below + i * SFX_SAMPLE_FAN, 0, SFX_SAMPLE_FAN, UINT32_MAX);
        }
    }
    return true;
}

SFX_HOT uint64_t sfx_sample_minimum(const sfx_sample *sample, uint64_t begin, uint64_t end) {
    uint32_t least = UINT32_MAX;
    uint32_t *const *level = sample->lcps;
    for (; end - begin > UINT64_C(2) * SFX_SAMPLE_FAN; level++) {
        uint64_t first = sfx_ceil_div(begin, SFX_SAMPLE_FAN);
        uint64_t last = end / SFX_SAMPLE_FAN;
        least = least_in(*level, begin, first * SFX_SAMPLE_FAN, least);
        least = least_in(*level, last * SFX_SAMPLE_FAN, end, least);
        begin = first;
        end = last;
    }
    return least_in(*level, begin, end, least);
}

SFX_INLINE void prefetch_offsets(const sfx_marks *marks, uint64_t first) {
    __builtin_prefetch(marks->offsets + first);
    __builtin_prefetch(marks->offsets + first + SFX_MARKS_AT_ONCE - 1);
}

/* Each loop does little but read, which keeps the most cache misses going at once. */
SFX_HOT void sfx_sample_next_ranks(const sfx_sample *sample, const uint64_t *restrict positions,
                                   uint64_t count, uint32_t *restrict ranks,
                                   uint16_t *restrict distances) {
    const sfx_marks marks = sample->marks;
    const uint32_t *all_ranks = sample->ranks;
    for (uint64_t i = 0; i < count; i++) {
        ranks[i] = marks.directory[positions[i] / SFX_MARK_BLOCK];
    }
    uint64_t ahead = sfx_min(sfx_machine_lookahead(), count);
    for (uint64_t i = 0; i < ahead; i++) {
        prefetch_offsets(&marks, ranks[i]);
    }
    for (uint64_t i = 0; i < count; i++) {
        if (i + ahead < count) {
            prefetch_offsets(&marks, ranks[i + ahead]);
        }
        sfx_mark next = sfx_next_mark(&marks, positions[i]);
        ranks[i] = (uint32_t)next.number;
        distances[i] = (uint16_t)next.distance;
    }
    for (uint64_t i = 0; i < count; i++) {
        ranks[i] = all_ranks[ranks[i]];
    }
}

uint64_t sfx_sample_lce(const sfx_sample *sample, uint64_t a, uint64_t b) {
    for (uint64_t total = 0;;) {
        uint64_t near = sfx_text_lcp(sample->text, a + total, b + total, sample->depth);
        if (near < sample->depth) {
            return total + near;
        }
        uint64_t distance = sfx_distance_to_mark(&sample->marks, a + total);
        uint64_t other = distance > sample->marks.window
                             ? sfx_distance_to_mark(&sample->marks, b + total)
                             : distance;
        if (distance != other) {
            return total + sfx_min(distance, other) +
                   sfx_run_tail(sample->text, sample->marks.window);
        }
        uint64_t rank_a = sfx_sample_next_rank(sample, a + total);
        uint64_t rank_b = sfx_sample_next_rank(sample, b + total);
        uint64_t far = sfx_sample_lcp(sample, sfx_min(rank_a, rank_b), sfx_max(rank_a, rank_b));
        uint64_t known = distance + far;
        if (far < sample->lcp_cap) {
            return total + known;
        }
        total += sfx_max(known, near);
    }
}

SFX_HOT bool sfx_sample_less(const sfx_sample *sample, uint64_t a, uint64_t b) {
    uint64_t lcp = sfx_text_lcp(sample->text, a, b, sample->depth);
    if (lcp < sample->depth) {
        return sfx_text_less(sample->text, a, b, lcp);
    }
    const sfx_marks *marks = &sample->marks;
    if (sfx_is_before_run(marks, a)) {
        uint64_t key_a = sfx_run_key(sample->text, sfx_next_run(marks, a), a);
        uint64_t key_b = sfx_run_key(sample->text, sfx_next_run(marks, b), b);
        if (key_a != key_b) {
            return key_a < key_b;
        }
    }
    return sfx_sample_next_rank(sample, a) < sfx_sample_next_rank(sample, b);
}
