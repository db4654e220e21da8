/* An array on disk that the tasks of one step write in order, and that any task of any member can
 * read afterwards. Each member writes its part to a file of checksummed blocks. A small tape that
 * is neither shared nor kept stays in memory. Failures stick to the job. */
#ifndef SFX_BUILD_SORT_TAPE_H
#define SFX_BUILD_SORT_TAPE_H

#include "build/sort/workspace.h"
#include "io/format/container.h"

typedef struct sfx_tape_writer sfx_tape_writer;

/* All zeros is a closed one. */
typedef struct {
    const sfx_workspace *space;
    sfx_file_set files;
    uint64_t block_size;
    uint64_t parts;
    uint64_t *starts; /* of each part, in bytes, and then the size */
    uint8_t *memory;
    uint64_t on_disk; /* as the job's gauge has it */
    sfx_tape_writer *writer;
} sfx_tape;

/* One that may stay in memory must get at most `size` bytes. Close the tape even if this fails. */
SFX_MUST_USE bool sfx_tape_open(sfx_tape *tape, sfx_workspace *space, uint64_t size, bool kept);

/* All members close a tape together. A kept one's files stay. */
void sfx_tape_close(sfx_tape *tape);

/* Bytes to append need this much room before them, which appending overwrites. */
enum { SFX_TAPE_LEAD = SFX_MAX_BLOCK };

/* One of two places in a task's scratch for such bytes. */
enum { SFX_TAPE_ROOM = 4 * SFX_SCRATCH_WORDS - SFX_TAPE_LEAD };
static inline uint8_t *sfx_tape_room(const sfx_task *task, uint64_t which) {
    return (uint8_t *)task->scratch + which * (SFX_TAPE_LEAD + SFX_TAPE_ROOM) + SFX_TAPE_LEAD;
}

typedef struct {
    uint64_t offset;
    const uint8_t *bytes;
    uint64_t size;
} sfx_tape_piece;

/* Appending has a quick half, which needs the task's turn, and a slow one, which does not. */
sfx_tape_piece sfx_tape_claim(sfx_tape *tape, uint8_t *bytes, uint64_t size);
void sfx_tape_write(const sfx_tape *tape, sfx_tape_piece piece);

/* Both, with the turn. */
void sfx_tape_append(sfx_tape *tape, const sfx_task *task, uint8_t *bytes, uint64_t size);

/* Ends the writing, on all members. */
SFX_MUST_USE bool sfx_tape_seal(sfx_tape *tape);

static inline uint64_t sfx_tape_size(const sfx_tape *tape) {
    return tape->starts[tape->parts];
}

bool sfx_tape_read(const sfx_tape *tape, uint64_t offset, void *bytes, uint64_t size);

/* Of a tape of integers of `width` bytes: reads those of a span, and fills `out` with zeros up to
 * `count`. A failure gives zeros too. */
void sfx_tape_read_numbers(const sfx_tape *tape, uint64_t width, sfx_span span, uint64_t count,
                           uint64_t *out);

/* Notes a kept or closed tape in a checkpoint, and opens it again from there. */
void sfx_tape_save(const sfx_tape *tape, sfx_container_writer *note);
SFX_MUST_USE bool sfx_tape_restore(sfx_tape *tape, const sfx_workspace *space, sfx_cursor *note);

/* Reads this member's share. Damage makes it false, but does not fail the job. */
bool sfx_tape_is_sound(const sfx_tape *tape);

#endif
