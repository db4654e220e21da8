/* An array of items of any one size, which grows within a job's memory budget. */
#ifndef SFX_IO_LIST_H
#define SFX_IO_LIST_H

#include "io/base/job.h"

/* Start from all zeros. */
typedef struct {
    void *items;
    uint64_t count;
    uint64_t capacity;
} sfx_list;

bool sfx_list_grow(sfx_list *list, sfx_job *job, uint64_t more, size_t item_size);
void sfx_list_free(sfx_list *list, sfx_job *job);

/* Makes room for `more` items past the count, and returns where they go. NULL on failure. */
static inline void *sfx_list_room(sfx_list *list, sfx_job *job, uint64_t more, size_t item_size) {
    if (list->capacity - list->count <= more && !sfx_list_grow(list, job, more, item_size)) {
        return NULL;
    }
    return (uint8_t *)list->items + list->count * item_size;
}

static inline bool sfx_list_add(sfx_list *list, sfx_job *job, const void *item, size_t item_size) {
    void *room = sfx_list_room(list, job, 1, item_size);
    if (room != NULL) {
        memcpy(room, item, item_size);
        list->count++;
    }
    return room != NULL;
}

#endif
