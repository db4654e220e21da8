/* Sorts a scan's hits by an external merge sort. Threads radix sort their hits into runs, which
 * stay in memory while they fit half of what is free, and then go to a scratch file. A heap merges
 * the runs, in several passes if there are too many to have a buffer each. */
#include "query/index_free/scan/order.h"

#include "io/base/memory.h"

#define LEAST_BUFFER (32 * SFX_KIB)
#define RUN_BUFFER (16 * SFX_KIB)

enum { DIGIT_BITS = 8, DIGITS = 1 << DIGIT_BITS, GROWTH = 8, MOST_WIDTH = 4096 };

typedef struct {
    sfx_scan_hit next;
    uint64_t left; /* hits, counting `next` */
    sfx_cursor *cursor;
} run;

bool sfx_hit_order_open(sfx_hit_order *order, sfx_job *job, uint64_t patterns) {
    *order = (sfx_hit_order){.job = job, .mutex = PTHREAD_MUTEX_INITIALIZER};
    order->totals = sfx_alloc(job, patterns * sizeof *order->totals);
    return order->totals != NULL && sfx_spool_open(&order->runs, job, LEAST_BUFFER);
}

void sfx_hit_order_close(sfx_hit_order *order) {
    sfx_spool_close(&order->runs);
    sfx_free(order->job, order->totals);
    pthread_mutex_destroy(&order->mutex);
}

SFX_INLINE sfx_uint128 key_of(const sfx_scan_hit *hit) {
    return (sfx_uint128)hit->pattern << 64 | hit->place;
}

/* A digit is a byte of the structure, which is laid out as the little-endian key is. */
static void sort_by_digit(const sfx_scan_hit *from, sfx_scan_hit *to, uint64_t count,
                          size_t digit) {
    uint64_t starts[DIGITS + 1] = {0};
    for (uint64_t i = 0; i < count; i++) {
        starts[((const uint8_t *)&from[i])[digit] + 1]++;
    }
    for (uint64_t value = 1; value < DIGITS; value++) {
        starts[value] += starts[value - 1];
    }
    for (uint64_t i = 0; i < count; i++) {
        to[starts[((const uint8_t *)&from[i])[digit]]++] = from[i];
    }
}

/* Returns the array that ends up sorted. */
static const sfx_scan_hit *sort_hits(sfx_scan_hit *hits, sfx_scan_hit *spare, uint64_t count) {
    sfx_uint128 varying = 0;
    for (uint64_t i = 1; i < count; i++) {
        varying |= key_of(&hits[i]) ^ key_of(hits);
    }
    for (size_t digit = 0; varying != 0; digit++, varying >>= DIGIT_BITS) {
        if (varying % DIGITS != 0) {
            sort_by_digit(hits, spare, count, digit);
            sfx_scan_hit *sorted = spare;
            spare = hits;
            hits = sorted;
        }
    }
    return hits;
}

/* Only the pages that are filled cost time, so the buffer grows in large steps. */
static void make_room(sfx_spool *runs, uint64_t bytes) {
    uint64_t needed = runs->buffered + bytes;
    uint64_t size = sfx_min(GROWTH * needed, sfx_memory_left(runs->job) / 2);
    sfx_spool larger;
    if (needed > runs->capacity && runs->spilled == 0 && size >= 2 * needed &&
        sfx_spool_open(&larger, runs->job, size)) {
        sfx_spool_write(&larger, runs->buffer, runs->buffered);
        sfx_spool_close(runs);
        *runs = larger;
    }
}

void sfx_hit_order_add(sfx_hit_order *order, sfx_scan_hit *hits, sfx_scan_hit *spare,
                       uint64_t count) {
    if (count == 0 || !sfx_ok(order->job)) {
        return;
    }
    const sfx_scan_hit *sorted = sort_hits(hits, spare, count);
    pthread_mutex_lock(&order->mutex);
    make_room(&order->runs, sizeof count + count * sizeof *sorted);
    sfx_spool_put(&order->runs, count);
    sfx_spool_write(&order->runs, sorted, count * sizeof *sorted);
    order->run_count++;
    for (uint64_t i = 0; i < count; i++) {
        order->totals[sorted[i].pattern]++;
    }
    pthread_mutex_unlock(&order->mutex);
}

SFX_INLINE void read_next(run *from) {
    from->next.place = sfx_cursor_get(from->cursor);
    uint64_t rest = sfx_cursor_get(from->cursor);
    from->next.pattern = (uint32_t)rest;
    from->next.mismatches = (uint32_t)(rest >> 32);
}

static void sift_down(run *heap, uint64_t count, uint64_t at) {
    for (uint64_t child; (child = 2 * at + 1) < count; at = child) {
        child += child + 1 < count && key_of(&heap[child + 1].next) < key_of(&heap[child].next);
        if (key_of(&heap[at].next) < key_of(&heap[child].next)) {
            return;
        }
        run sinking = heap[at];
        heap[at] = heap[child];
        heap[child] = sinking;
    }
}

static void drain_heap(sfx_job *job, run *heap, uint64_t count, sfx_scan_hit_sink sink,
                       void *context) {
    for (uint64_t at = count / 2; at-- > 0;) {
        sift_down(heap, count, at);
    }
    while (count > 0 && sfx_ok(job) && sink(context, &heap->next)) {
        if (--heap->left > 0) {
            read_next(heap);
        } else {
            *heap = heap[--count];
        }
        sift_down(heap, count, 0);
    }
}

static bool put_hit(void *spool, const sfx_scan_hit *hit) {
    sfx_spool_write(spool, hit, sizeof *hit);
    return true;
}

/* Merges `count` runs from `*offset` on, which it moves past them. Without a sink they become one
 * run of the spool that is the context. */
static void merge(sfx_hit_order *self, uint64_t *offset, uint64_t count, sfx_scan_hit_sink sink,
                  void *context) {
    run *heap = sfx_alloc(self->job, count * sizeof *heap);
    sfx_cursor *cursors = sfx_alloc(self->job, count * sizeof *cursors);
    uint64_t opened = 0;
    uint64_t total = 0;
    for (; heap != NULL && cursors != NULL && opened < count && sfx_ok(self->job); opened++) {
        run *next = &heap[opened];
        next->cursor = &cursors[opened];
        if (sfx_cursor_on_spool(next->cursor, &self->runs, *offset, RUN_BUFFER)) {
            total += next->left = sfx_cursor_get(next->cursor);
            *offset += sizeof next->left + next->left * sizeof next->next;
            read_next(next);
        }
    }
    if (sink == NULL) {
        sfx_spool_put(context, total);
    }
    drain_heap(self->job, heap, opened, sink == NULL ? put_hit : sink, context);
    for (uint64_t i = 0; i < opened; i++) {
        sfx_cursor_close(&cursors[i]);
    }
    sfx_free(self->job, cursors);
    sfx_free(self->job, heap);
}

static void merge_pass(sfx_hit_order *self, uint64_t width) {
    sfx_spool merged;
    bool opened = sfx_spool_open(&merged, self->job, 4 * LEAST_BUFFER);
    for (uint64_t done = 0, offset = 0; opened && done < self->run_count && sfx_ok(self->job);
         done += width) {
        merge(self, &offset, sfx_min(width, self->run_count - done), NULL, &merged);
    }
    sfx_spool_close(&self->runs);
    self->runs = merged;
    self->run_count = sfx_ceil_div(self->run_count, width);
}

void sfx_hit_order_drain(sfx_hit_order *order, uint64_t width, sfx_scan_hit_sink sink,
                         void *context) {
    if (width == 0) {
        width = sfx_clamp(sfx_memory_left(order->job) / 2 / RUN_BUFFER, 2, MOST_WIDTH);
    }
    while (order->run_count > width && sfx_ok(order->job)) {
        merge_pass(order, width);
    }
    merge(order, &(uint64_t){0}, order->run_count, sink, context);
}
