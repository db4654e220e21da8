/* Grows an array by doubling it, within the job's budget. */
#include "io/base/list.h"

#include "io/base/memory.h"

bool sfx_list_grow(sfx_list *list, sfx_job *job, uint64_t more, size_t item_size) {
    enum { LEAST_CAPACITY = 16 };
    uint64_t capacity = sfx_max(2 * list->capacity, list->count + more + LEAST_CAPACITY);
    void *items = sfx_alloc(job, capacity * item_size);
    if (items == NULL) {
        return false;
    }
    if (list->count > 0) {
        memcpy(items, list->items, list->count * item_size);
    }
    sfx_free(job, list->items);
    list->items = items;
    list->capacity = capacity;
    return true;
}

void sfx_list_free(sfx_list *list, sfx_job *job) {
    sfx_free(job, list->items);
    *list = (sfx_list){0};
}
