/* Writes the values of sorted pairs to a tape. */
#include "build/sort/tuples/values.h"

typedef struct {
    sfx_tape *tape;
    uint64_t width;
} writing;

SFX_HOT static void write_slice(void *context, const sfx_task *task, sfx_tuples slice) {
    const writing self = *(const writing *)context;
    uint8_t *bytes = sfx_tape_room(task, 0);
    for (uint64_t i = 0; i < slice.count; i++) {
        sfx_placed next;
        SFX_GET(&slice, i, &next);
        sfx_store64(bytes + i * self.width, next.value);
    }
    sfx_tape_append(self.tape, task, bytes, slice.count * self.width);
}

bool sfx_sorter_write_values(sfx_sorter *sorter, sfx_tape *tape, uint64_t width) {
    return sfx_sorter_scan(sorter, SFX_MAX_SLICE, write_slice, &(writing){tape, width}) &&
           sfx_tape_seal(tape);
}
