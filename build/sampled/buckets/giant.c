/* Splits a giant bucket, and its groups of ties, into tasks for idle threads. */
#include "build/sampled/buckets/giant.h"

#include "build/sampled/buckets/large_ties.h"
#include "build/sort/words/radix.h"

#include <omp.h>

/* With the scratch of the thread that runs a task. */
static sfx_ties on_this_thread(const sfx_ties *ties) {
    sfx_ties own = *ties;
    own.scratch.words = ties->all_scratch + (uint64_t)omp_get_thread_num() * ties->scratch_stride;
    return own;
}

void sfx_sort_shared(const sfx_ties *ties, uint64_t *words, uint64_t count, uint64_t low_bit) {
    sfx_scratch scratch = on_this_thread(ties).scratch;
    uint64_t ends[SFX_SPLIT_PARTS];
    if (count <= scratch.capacity) {
        sfx_sort_words(words, count, low_bit, &scratch);
    } else if (sfx_split_words(words, count, low_bit, &scratch, ends)) {
        for (uint64_t part = 0, start = 0; part < SFX_SPLIT_PARTS; start = ends[part++]) {
            uint64_t size = ends[part] - start;
#pragma omp task if (size > scratch.capacity / SFX_SPLIT_PARTS)
            sfx_sort_shared(ties, words + start, size, low_bit);
        }
#pragma omp taskwait
    }
}

void sfx_share_pieces(const sfx_ties *ties, uint64_t *records, uint64_t count, sfx_piece_task task,
                      const void *context) {
    if (count <= ties->scratch.capacity) {
        task(ties, context, records, count, records[0]);
        return;
    }
    uint64_t most = ties->scratch.capacity / 4 + 1;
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
    if (count <= own.scratch.capacity) {
        sfx_break_ties(&own, records, count);
    } else if (!sfx_break_large_tie(&own, records, count)) {
        sfx_break_giant_ties(ties, records, count);
    }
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
    for (size = most; size < count && sfx_record_is_tied(keys, records[size]);) {
        size++;
    }
    return size;
}

void sfx_break_giant_ties(const sfx_ties *ties, uint64_t *records, uint64_t count) {
    for (uint64_t start = 0, size; start < count; start += size) {
        size =
            next_piece(&ties->keys, records + start, count - start, ties->scratch.capacity / 4 + 1);
#pragma omp task
        break_piece(ties, records + start, size);
    }
#pragma omp taskwait
}
