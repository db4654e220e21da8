/* Lets any thread claim the next whole piece of sorted records. */
#include "build/sampled/buckets/delivery.h"

void sfx_delivery_start(sfx_delivery *delivery, const sfx_record_sink *sink, uint64_t *records,
                        uint64_t base) {
    *delivery = (sfx_delivery){.sink = *sink,
                               .base = base,
                               .mutex = PTHREAD_MUTEX_INITIALIZER,
                               .ready = base,
                               .next = sink->first_rank};
    delivery->records = records;
}

/* Returns the piece's size, or 0 if it is not whole yet. */
static uint64_t claim(sfx_delivery *delivery, uint64_t *first) {
    pthread_mutex_lock(&delivery->mutex);
    *first = delivery->next;
    uint64_t end = sfx_min(*first + delivery->sink.unit, delivery->sink.end_rank);
    end = delivery->next = end <= delivery->ready ? end : *first;
    pthread_mutex_unlock(&delivery->mutex);
    return end - *first;
}

void sfx_delivery_drain(sfx_delivery *delivery) {
    const sfx_record_sink *sink = &delivery->sink;
    for (uint64_t first, count; (count = claim(delivery, &first)) > 0;) {
        sink->take(sink->context, first, delivery->records + (int64_t)(first - delivery->base),
                   count);
    }
}

static uint64_t waiting_records(const sfx_delivery *delivery) {
    return delivery->ready - sfx_min(delivery->ready, delivery->next);
}

void sfx_delivery_share(sfx_delivery *delivery, uint32_t threads) {
    pthread_mutex_lock(&delivery->mutex);
    uint64_t waiting = waiting_records(delivery) / delivery->sink.unit;
    pthread_mutex_unlock(&delivery->mutex);
    /* A thread that starts to help goes on while there is a piece, so one task for each will do. */
    while (waiting-- > 1 && atomic_load(&delivery->helpers) + 1 < threads) {
        atomic_fetch_add(&delivery->helpers, 1);
#pragma omp task
        {
            sfx_delivery_drain(delivery);
            atomic_fetch_sub(&delivery->helpers, 1);
        }
    }
    sfx_delivery_drain(delivery);
}

void sfx_delivery_carry(sfx_delivery *delivery) {
    uint64_t left = sfx_min(waiting_records(delivery) + 1, delivery->sink.unit);
    memmove(delivery->records - left, delivery->records + (delivery->ready - delivery->base) - left,
            left * sizeof *delivery->records);
    delivery->base = delivery->ready;
}
