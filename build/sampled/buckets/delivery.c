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

void sfx_delivery_carry(sfx_delivery *delivery) {
    uint64_t ready = atomic_load(&delivery->ready);
    uint64_t left =
        sfx_min(ready - sfx_min(ready, atomic_load(&delivery->next)) + 1, delivery->sink.unit);
    memmove(delivery->records - left, delivery->records + (ready - delivery->base) - left,
            left * sizeof *delivery->records);
    delivery->base = ready;
}
