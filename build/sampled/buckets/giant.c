/* Splits a giant bucket, and its groups of ties, into tasks for idle threads. */
#include "build/sampled/buckets/giant.h"

#include "build/sampled/buckets/large_ties.h"
#include "build/sort/words/split.h"

#include <omp.h>

/* With the scratch of the thread that runs a task. */
static sfx_ties on_this_thread(const sfx_ties *ties) {
    sfx_ties own = *ties;
    own.scratch.words = ties->all_scratch + (uint64_t)omp_get_thread_num() * ties->scratch_stride;
    return own;
}

static uint64_t piece_size(const sfx_ties *ties) {
    return ties->giant_from / 4 + 1;
}

/* The least word with the median key of some drawn ones, and whether that key was drawn twice. */
static uint64_t draw_pivot(const uint64_t *words, uint64_t count, uint64_t low_bit, bool *repeats) {
    enum { DRAWS = 31, MEDIAN = DRAWS / 2 };
    uint64_t drawn[DRAWS];
    for (uint64_t draw = 0; draw < DRAWS; draw++) {
        uint64_t key = words[sfx_mix(count + draw) % count] >> low_bit << low_bit;
        uint64_t place = draw;
        for (; place > 0 && drawn[place - 1] > key; place--) {
            drawn[place] = drawn[place - 1];
        }
        drawn[place] = key;
    }
    *repeats = drawn[MEDIAN - 1] == drawn[MEDIAN] || drawn[MEDIAN] == drawn[MEDIAN + 1];
    return drawn[MEDIAN];
}

/* Quicksort, until the parts are small. A key that repeats is set apart, and needs no more. */
void sfx_sort_shared(const sfx_ties *ties, uint64_t *words, uint64_t count, uint64_t low_bit) {
    if (!sfx_is_giant(ties, count)) {
        sfx_scratch scratch = on_this_thread(ties).scratch;
        sfx_sort_words(words, count, low_bit, &scratch);
        return;
    }
    bool repeats = false;
    uint64_t pivot = draw_pivot(words, count, low_bit, &repeats);
    uint64_t piece = piece_size(ties);
    uint64_t up_to = sfx_move_to_front_shared(words, count, pivot | sfx_low_mask(low_bit), piece);
    uint64_t left = up_to;
    if (repeats) {
        left = pivot == 0 ? 0 : sfx_move_to_front_shared(words, up_to, pivot - 1, piece);
    }
#pragma omp task
    sfx_sort_shared(ties, words, left, low_bit);
#pragma omp task
    sfx_sort_shared(ties, words + up_to, count - up_to, low_bit);
#pragma omp taskwait
}

void sfx_share_pieces(const sfx_ties *ties, uint64_t *records, uint64_t count, sfx_piece_task task,
                      const void *context) {
    if (!sfx_is_giant(ties, count)) {
        task(ties, context, records, count, records[0]);
        return;
    }
    uint64_t most = piece_size(ties);
    for (uint64_t start = 0, before = records[0]; start < count; start += most) {
        uint64_t size = sfx_min(most, count - start);
        uint64_t last = records[start + size - 1];
#pragma omp task firstprivate(task) /* clang 14 crashes unless it is named */
        task(ties, context, records + start, size, before);
        before = last;
    }
#pragma omp taskwait
}

/* The records hold one group, or are few. */
static void break_piece(const sfx_ties *ties, uint64_t *records, uint64_t count) {
    sfx_ties own = on_this_thread(ties);
    if (!sfx_poll(ties->job)) {
        return;
    }
    if (!sfx_is_giant(ties, count)) {
        sfx_break_ties(&own, records, count);
    } else if (!sfx_break_large_tie(&own, records, count)) {
        sfx_break_giant_ties(ties, records, count);
    }
}

/* The first record from `place` on that is not tied, or `count`. */
SFX_HOT static uint64_t group_end(const sfx_keys *keys, const uint64_t *records, uint64_t place,
                                  uint64_t count) {
    enum { AT_ONCE = 64 };
    for (; place + AT_ONCE <= count; place += AT_ONCE) {
        uint64_t all = UINT64_MAX;
        for (uint64_t i = 0; i < AT_ONCE; i++) {
            all &= records[place + i];
        }
        if (!sfx_record_is_tied(keys, all)) {
            break;
        }
    }
    while (place < count && sfx_record_is_tied(keys, records[place])) {
        place++;
    }
    return place;
}

/* How many records make the next piece: whole groups up to `most`, or else one group. */
static uint64_t next_piece(const sfx_keys *keys, const uint64_t *records, uint64_t count,
                           uint64_t most) {
    uint64_t size = sfx_min(most, count);
    while (size > 0 && size < count && sfx_record_is_tied(keys, records[size])) {
        size--;
    }
    if (size > 0) {
        return size;
    }
    return group_end(keys, records, most, count);
}

void sfx_break_giant_ties(const sfx_ties *ties, uint64_t *records, uint64_t count) {
    for (uint64_t start = 0, size; start < count; start += size) {
        size = next_piece(&ties->keys, records + start, count - start, piece_size(ties));
#pragma omp task
        break_piece(ties, records + start, size);
    }
#pragma omp taskwait
}
