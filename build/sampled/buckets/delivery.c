#include "build/sampled/buckets/delivery.h"

void sfx_outlet_drain(sfx_outlet *outlet) {
    const sfx_record_sink *sink = &outlet->sink;
    for (uint64_t first = atomic_load(&outlet->next); first < sink->end_rank;) {
        uint64_t end = sfx_min(first + sink->unit, sink->end_rank);
        if (end > atomic_load(&outlet->ready)) {
            return;
        }
        if (atomic_compare_exchange_weak(&outlet->next, &first, end)) {
            sink->take(sink->context, first, outlet->records + (int64_t)(first - outlet->base),
                       end - first);
            first = atomic_load(&outlet->next);
        }
    }
}

void sfx_outlet_carry(sfx_outlet *outlet) {
    uint64_t ready = atomic_load(&outlet->ready);
    uint64_t left =
        sfx_min(ready - sfx_min(ready, atomic_load(&outlet->next)) + 1, outlet->sink.unit);
    memmove(outlet->records - left, outlet->records + (ready - outlet->base) - left,
            left * sizeof *outlet->records);
    outlet->base = ready;
}
