/* Lets any thread claim the next whole piece of sorted records, without a lock. */
#include "build/sampled/buckets/delivery.h"

void sfx_delivery_drain(sfx_delivery *delivery) {
    const sfx_record_sink *sink = &delivery->sink;
    for (uint64_t first = atomic_load(&delivery->next); first < sink->end_rank;) {
        uint64_t end = sfx_min(first + sink->unit, sink->end_rank);
        if (end > atomic_load(&delivery->ready)) {
            return;
        }
        if (atomic_compare_exchange_weak(&delivery->next, &first, end)) {
            sink->take(sink->context, first, delivery->records + (int64_t)(first - delivery->base),
                       end - first);
            first = atomic_load(&delivery->next);
        }
    }
}

void sfx_delivery_share(sfx_delivery *delivery, uint32_t threads) {
    uint64_t ready = atomic_load(&delivery->ready);
    uint64_t waiting = (ready - sfx_min(ready, atomic_load(&delivery->next))) / delivery->sink.unit;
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
    uint64_t ready = atomic_load(&delivery->ready);
    uint64_t left =
        sfx_min(ready - sfx_min(ready, atomic_load(&delivery->next)) + 1, delivery->sink.unit);
    memmove(delivery->records - left, delivery->records + (ready - delivery->base) - left,
            left * sizeof *delivery->records);
    delivery->base = ready;
}
