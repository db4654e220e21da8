/* Insertion sort for a few integers, and least-significant-digit radix sort for more. */
#include "query/indexed/search/key_sort.h"

enum { DIGIT_BITS = 8, DIGITS = 1 << DIGIT_BITS };

static void insertion_sort(uint64_t *keys, uint64_t count) {
    for (uint64_t i = 1; i < count; i++) {
        uint64_t key = keys[i];
        uint64_t at = i;
        for (; at > 0 && keys[at - 1] > key; at--) {
            keys[at] = keys[at - 1];
        }
        keys[at] = key;
    }
}

static void sort_by_digit(const uint64_t *from, uint64_t *to, uint64_t count, uint64_t shift) {
    uint64_t starts[DIGITS + 1] = {0};
    for (uint64_t i = 0; i < count; i++) {
        starts[(from[i] >> shift) % DIGITS + 1]++;
    }
    for (uint64_t digit = 1; digit < DIGITS; digit++) {
        starts[digit] += starts[digit - 1];
    }
    for (uint64_t i = 0; i < count; i++) {
        to[starts[(from[i] >> shift) % DIGITS]++] = from[i];
    }
}

/* `keys` has room for twice `count`. Returns the half that ends up sorted. */
static const uint64_t *radix_sort(uint64_t *keys, uint64_t count, uint64_t bits) {
    uint64_t *spare = keys + count;
    for (uint64_t shift = 0; shift < bits; shift += DIGIT_BITS) {
        sort_by_digit(keys, spare, count, shift);
        uint64_t *sorted = spare;
        spare = keys;
        keys = sorted;
    }
    return keys;
}

const uint64_t *sfx_sort_integers(uint64_t *keys, uint64_t count, uint64_t bits) {
    if (count > SFX_FEW_KEYS) {
        return radix_sort(keys, count, bits);
    }
    insertion_sort(keys, count);
    return keys;
}

const uint64_t *sfx_sort_keys(sfx_list *keys, sfx_job *job, uint64_t bits) {
    bool has_room = sfx_list_room(keys, job, keys->count, sizeof(uint64_t)) != NULL;
    return has_room ? sfx_sort_integers(keys->items, keys->count, bits) : NULL;
}
