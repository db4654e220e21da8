/* The marked suffixes are sorted to the sample's depth, which names each by the text up to
 * and past the next mark. Sorting the suffixes of the string of names then sorts the sample. */
#include "build/sampled/ranking/ranking.h"

#include "build/sampled/buckets/deep_ties.h"
#include "build/sampled/buckets/sort_partitions.h"
#include "build/sampled/ranking/by_dc3.h"
#include "build/sampled/ranking/doubling.h"
#include "build/sort/workspace.h"
#include "io/base/memory.h"

#include <omp.h>

/* DC3 costs as much as 25 to 45 of these rounds, and exact repeats settle little until the reach is
 * near their length. */
enum { PATIENT_ROUNDS = 24, AHEAD = 16, PLACES_PER_TASK = 1 << 16 };

uint64_t sfx_ranking_kept_memory(uint64_t marks) {
    return 8 * marks + 4 * marks / (SFX_SAMPLE_FAN - 1);
}

uint64_t sfx_ranking_peak_memory(uint64_t marks, uint32_t threads) {
    /* Ranks, LCP and flags; and the sorted records, whose room DC3 takes over. */
    return 9 * marks + sfx_max(8 * marks, sfx_workspace_least_memory(threads) + marks / 8);
}

/* Moves the LCP out of the sorted records, and returns how many places are tied. */
static uint64_t note_ties(const sfx_sample *sample, const sfx_keys *keys,
                          const sfx_groups *groups) {
    uint64_t tied_places = 0;
#pragma omp parallel for num_threads(groups->threads) reduction(+ : tied_places)
    for (uint64_t place = 0; place < groups->count; place++) {
        uint64_t lcp = sfx_record_lcp(keys, groups->order[place]);
        bool tied = lcp == keys->lcp_cap;
        groups->tied[place] = tied;
        sample->lcps[0][place] = tied ? SFX_LCP_UNKNOWN : (uint32_t)sfx_min(lcp, sample->lcp_cap);
        tied_places += tied;
    }
    return tied_places;
}

/* Returns how many places of a group it has untied. */
static uint64_t split_by_runs(const sfx_marks *marks, const sfx_ties *ties, uint64_t *records,
                              uint8_t *tied, uint64_t count) {
    sfx_sort_marks_by_runs(ties, marks, records, count);
    uint64_t untied = 0;
    for (uint64_t i = 0, key_before = 0; i < count; i++) {
        uint64_t after = sfx_record_position(&ties->keys, records[i]) + 1;
        uint64_t key = sfx_run_key(&ties->text, sfx_next_run(marks, after), after);
        if (i > 0 && key != key_before) {
            tied[i] = false;
            untied++;
        }
        key_before = key;
    }
    return untied;
}

/* A name must stand for all the text up to the next mark. Where that is a run's, marks stay tied
 * only if their run keys are equal. Returns how many places that unties. */
static uint64_t name_runs(const sfx_sample *sample, const sfx_partitioner *sorted,
                          const sfx_groups *groups) {
    const uint32_t *lcps = sample->lcps[0];
    uint64_t untied = 0;
#pragma omp parallel for num_threads(groups->threads) reduction(+ : untied) schedule(dynamic, PLACES_PER_TASK)
    for (uint64_t first = 0; first < groups->count - 1; first++) {
        if (lcps[first] == SFX_LCP_UNKNOWN || lcps[first + 1] != SFX_LCP_UNKNOWN ||
            !sfx_is_before_run(&sample->marks,
                               sfx_record_position(&sorted->keys, groups->order[first]) + 1)) {
            continue;
        }
        uint64_t end = first + 2;
        while (end < groups->count && lcps[end] == SFX_LCP_UNKNOWN) {
            end++;
        }
        sfx_ties ties = sfx_partitioner_ties(sorted, (uint64_t)omp_get_thread_num());
        untied += split_by_runs(&sample->marks, &ties, groups->order + first, groups->tied + first,
                                end - first);
    }
    return untied;
}

/* Turns positions into mark numbers, and ranks each mark where its group begins. */
SFX_HOT static void name_places(const sfx_marks *marks, const sfx_keys *keys,
                                const sfx_groups *groups, uint64_t begin, uint64_t end) {
    uint64_t *order = groups->order;
    for (uint64_t place = begin; place < end; place++) {
        if (place + UINT64_C(2) * AHEAD < end) {
            uint64_t far = sfx_record_position(keys, order[place + UINT64_C(2) * AHEAD]);
            uint64_t near = sfx_record_position(keys, order[place + AHEAD]);
            __builtin_prefetch(&marks->directory[far / SFX_MARK_BLOCK]);
            __builtin_prefetch(&marks->offsets[marks->directory[near / SFX_MARK_BLOCK]]);
        }
        order[place] = sfx_marks_before(marks, sfx_record_position(keys, order[place]));
    }
    const uint8_t *group = memrchr(groups->tied, 0, begin + 1);
    for (uint64_t place = begin, rank = (uint64_t)(group - groups->tied); place < end; place++) {
        __builtin_prefetch(&groups->ranks[order[sfx_min(place + AHEAD, end - 1)]], 1);
        rank = groups->tied[place] ? rank : place;
        groups->ranks[order[place]] = (uint32_t)rank;
    }
}

static void name_marks(const sfx_marks *marks, const sfx_keys *keys, const sfx_groups *groups) {
    /* Few tasks, because each looks back for the start of its first group. */
    uint64_t step = sfx_max(PLACES_PER_TASK, groups->count / (UINT64_C(8) * groups->threads));
#pragma omp parallel for num_threads(groups->threads) schedule(dynamic)
    for (uint64_t begin = 0; begin < groups->count; begin += step) {
        name_places(marks, keys, groups, begin, sfx_min(begin + step, groups->count));
    }
}

/* Whether another round is due, rather than DC3. A round pays if it settles an eighth of the tied
 * suffixes, so the rounds' total work is linear. */
static bool keeps_doubling(const sfx_tuning *tuning, uint64_t round, uint64_t tied,
                           uint64_t tied_before) {
    return tuning->doubling_rounds != 0 ? round < tuning->doubling_rounds
                                        : round <= PATIENT_ROUNDS || tied <= tied_before / 8 * 7;
}

/* DC3 needs neither the order nor the records that hold it, so it gets their memory meanwhile. */
static bool hand_over_to_dc3(sfx_partitioner *sorted, const sfx_settings *settings,
                             sfx_groups *groups) {
    sfx_log(sorted->job, SFX_LOG_INFO, "sample: doubling has stopped paying, and DC3 takes over");
    sfx_partitioner_release(sorted);
    return sfx_settle_by_dc3(groups, sorted->job, &settings->tuning) &&
           sfx_partitioner_reserve(sorted, groups->count, 0);
}

/* Ranks the marks, given their records sorted to the sample's depth. */
static bool settle_ties(sfx_sample *sample, sfx_partitioner *sorted, const sfx_settings *settings) {
    sfx_job *job = sorted->job;
    uint64_t count = sample->marks.count;
    sample->ranks = sfx_alloc_for_threads(job, 4 * (count + 1), sorted->threads);
    sample->lcps[0] = sfx_alloc(job, 4 * count);
    sfx_groups groups = {.count = count,
                         .reach = 1,
                         .order = sorted->records,
                         .ranks = sample->ranks,
                         .tied = sfx_alloc(job, count + 1),
                         .threads = sorted->threads,
                         .scratch = sorted->scratch,
                         .scratch_records = sorted->scratch_records,
                         .vector_level = sorted->keys.vector_level};
    if (sfx_ok(job)) {
        uint64_t tied = note_ties(sample, &sorted->keys, &groups);
        tied -= sample->marks.run_count > 0 ? name_runs(sample, sorted, &groups) : 0;
        name_marks(&sample->marks, &sorted->keys, &groups);
        for (uint64_t round = 1, before = tied;
             tied > 0 && sfx_progress(job, "sample", count - tied, count) &&
             keeps_doubling(&settings->tuning, round, tied, before);
             round++) {
            before = tied;
            tied = sfx_double_groups(&groups);
        }
        if (tied > 0 && sfx_ok(job)) {
            hand_over_to_dc3(sorted, settings, &groups);
        }
    }
    sfx_free(job, groups.tied);
    return sfx_ok(job);
}

bool sfx_rank_sample(sfx_sample *sample, sfx_membership *team, const sfx_settings *settings) {
    sfx_job *job = team->job;
    uint64_t count = sample->marks.count;
    sample->depth = sfx_marking_depth(sample->text, sample->marks.window);
    sample->rank_bits = sfx_max(sfx_bit_width(count), settings->tuning.rank_bits);
    sample->lcp_cap = sfx_lcp_cap(&settings->tuning, SFX_LCP_UNKNOWN - 1);
    sfx_partitioner sorter = sfx_partitioner_for(job, settings, sample->text, count, false);
    sorter.only = &sample->marks;
    sorter.depth = sample->depth;
    bool ranked = sfx_marks_fill(&sample->marks, job, sample->text, settings->threads) &&
                  sfx_partitioner_open(&sorter) && sfx_partitioner_reserve(&sorter, count, 0) &&
                  sfx_partitioner_sort_together(&sorter, team) &&
                  settle_ties(sample, &sorter, settings);
    if (ranked) {
        sfx_complete_sample_lcp(sample, sorter.records, settings->threads);
    }
    sfx_partitioner_close(&sorter);
    return ranked && sfx_sample_add_minima(sample, job, settings->threads);
}
