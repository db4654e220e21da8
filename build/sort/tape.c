/* A task writes whole blocks only. What it has beyond them is handed, with the turn, to the next.
 */
#include "build/sort/tape.h"

#include "io/base/folder.h"
#include "io/base/memory.h"

/* A tape stays in memory if it takes at most this share of what is left. */
enum { MEMORY_SHARE = 12, TINY_BLOCK = 200, READ_AHEAD = 1 << 20 };

struct sfx_tape_writer {
    sfx_blocks blocks;
    uint64_t size;
    uint8_t tail[SFX_MAX_BLOCK];
};

static sfx_blocks blocks_of(const sfx_tape *tape, uint64_t part) {
    return (sfx_blocks){.size = tape->block_size,
                        .seed = sfx_mix(tape->space->seed + sfx_mix(tape->files.number) + part)};
}

static uint64_t file_size(const sfx_tape *tape, uint64_t size) {
    return sfx_ceil_div(size, tape->block_size) * (tape->block_size + sizeof(uint64_t));
}

static uint64_t part_size(const sfx_tape *tape, uint64_t part) {
    return tape->starts[part + 1] - tape->starts[part];
}

static void count_on_disk(sfx_tape *tape, uint64_t bytes) {
    sfx_gauge_add(&tape->space->job->scratch, bytes - tape->on_disk);
    tape->on_disk = bytes;
}

static void count_all_parts(sfx_tape *tape) {
    uint64_t bytes = 0;
    for (uint64_t part = 0; tape->memory == NULL && part < tape->parts; part++) {
        bytes += file_size(tape, part_size(tape, part));
    }
    count_on_disk(tape, bytes);
}

bool sfx_tape_open(sfx_tape *tape, sfx_workspace *space, uint64_t size, bool kept) {
    sfx_job *job = space->job;
    bool tiny = space->tuning->sorter_records != 0;
    *tape = (sfx_tape){.space = space,
                       .files = sfx_new_file_set(space, kept),
                       .block_size = tiny ? TINY_BLOCK : SFX_MAX_BLOCK,
                       .parts = sfx_members(space)};
    tape->starts = sfx_alloc(job, (tape->parts + 1) * sizeof *tape->starts);
    tape->writer = sfx_alloc(job, sizeof *tape->writer);
    if (!sfx_ok(job)) {
        return false;
    }
    if (!tape->files.shared && !tiny && size <= sfx_memory_left(job) / MEMORY_SHARE) {
        tape->memory = sfx_alloc(job, size);
        return tape->memory != NULL;
    }
    sfx_path path;
    tape->writer->blocks = blocks_of(tape, sfx_member(space));
    return sfx_file_set_path(space, tape->files, sfx_member(space), 0, &path) &&
           sfx_file_create(&tape->writer->blocks.file, job, path.text);
}

static void close_writer(sfx_tape *tape) {
    if (tape->writer != NULL) {
        sfx_file_close(&tape->writer->blocks.file);
        sfx_free(tape->space->job, tape->writer);
        tape->writer = NULL;
    }
}

/* After a failure, other members may still be reading. Their files are left for the next run. */
void sfx_tape_close(sfx_tape *tape) {
    const sfx_workspace *space = tape->space;
    if (space == NULL) {
        return;
    }
    close_writer(tape);
    sfx_path path;
    if (tape->memory == NULL && !tape->files.kept &&
        (!tape->files.shared || (sfx_ok(space->job) && sfx_team_meet(space->team))) &&
        sfx_file_set_path(space, tape->files, sfx_member(space), 0, &path)) {
        sfx_workspace_remove(space, path.text);
    }
    count_on_disk(tape, 0);
    sfx_free(space->job, tape->memory);
    sfx_free(space->job, tape->starts);
    *tape = (sfx_tape){0};
}

sfx_tape_piece sfx_tape_claim(sfx_tape *tape, uint8_t *bytes, uint64_t size) {
    sfx_tape_writer *writer = tape->writer;
    uint64_t offset = writer->size;
    writer->size += size;
    if (tape->memory != NULL) {
        return (sfx_tape_piece){offset, bytes, size};
    }
    uint64_t before = offset % tape->block_size;
    uint64_t after = writer->size % tape->block_size;
    memcpy(bytes - before, writer->tail, before);
    memcpy(writer->tail, bytes + size - after, after);
    count_on_disk(tape, file_size(tape, writer->size));
    return (sfx_tape_piece){offset - before, bytes - before, before + size - after};
}

void sfx_tape_write(const sfx_tape *tape, sfx_tape_piece piece) {
    const sfx_blocks *blocks = &tape->writer->blocks;
    if (piece.size == 0 || !sfx_ok(tape->space->job)) {
        return;
    }
    if (tape->memory != NULL) {
        memcpy(tape->memory + piece.offset, piece.bytes, piece.size);
    } else {
        sfx_blocks_write(blocks, piece.offset, piece.bytes, piece.size);
    }
}

void sfx_tape_append(sfx_tape *tape, const sfx_task *task, uint8_t *bytes, uint64_t size) {
    sfx_begin_turn(task);
    sfx_tape_piece piece = sfx_tape_claim(tape, bytes, size);
    sfx_end_turn(task);
    sfx_tape_write(tape, piece);
}

bool sfx_tape_seal(sfx_tape *tape) {
    const sfx_workspace *space = tape->space;
    sfx_tape_writer *writer = tape->writer;
    uint64_t size = writer->size;
    uint64_t left = size % tape->block_size;
    if (tape->memory == NULL && left > 0) {
        sfx_tape_write(tape, (sfx_tape_piece){size - left, writer->tail, tape->block_size});
    }
    close_writer(tape);
    const uint64_t *sizes = sfx_workspace_meet(space) ? sfx_workspace_gather(space, &size) : NULL;
    if (sizes == NULL) {
        return false;
    }
    for (uint64_t part = 0; part < tape->parts; part++) {
        tape->starts[part + 1] = tape->starts[part] + sizes[part];
    }
    count_all_parts(tape);
    return true;
}

/* False on damage, with `path` naming the file. */
static bool read_part(const sfx_tape *tape, uint64_t part, sfx_span span, uint8_t *bytes,
                      sfx_path *path) {
    sfx_blocks blocks = blocks_of(tape, part);
    bool sound = sfx_file_set_path(tape->space, tape->files, part, 0, path) &&
                 sfx_status_of(path->text).size == file_size(tape, part_size(tape, part)) &&
                 sfx_file_open(&blocks.file, tape->space->job, path->text) &&
                 sfx_blocks_read(&blocks, span.begin, bytes, span.end - span.begin);
    /* Tasks read on from where the one before has stopped. */
    uint64_t ahead =
        (span.end - span.begin) * (tape->space->threads + 1) / READ_AHEAD * READ_AHEAD + READ_AHEAD;
    for (uint64_t at = sfx_round_up(span.begin, READ_AHEAD); sound && at < span.end;
         at += READ_AHEAD) {
        sfx_file_start_reading(&blocks.file, sfx_blocks_place(&blocks, at + 2 * ahead),
                               sfx_blocks_place(&blocks, READ_AHEAD));
    }
    sfx_file_close(&blocks.file);
    return sound;
}

static bool read_parts(const sfx_tape *tape, uint64_t offset, uint8_t *bytes, uint64_t size,
                       sfx_path *path) {
    for (uint64_t part = 0; part < tape->parts; part++) {
        uint64_t start = tape->starts[part];
        uint64_t begin = sfx_max(offset, start);
        uint64_t end = sfx_min(offset + size, tape->starts[part + 1]);
        if (begin < end && !read_part(tape, part, (sfx_span){begin - start, end - start},
                                      bytes + (begin - offset), path)) {
            return false;
        }
    }
    return true;
}

bool sfx_tape_read(const sfx_tape *tape, uint64_t offset, void *bytes, uint64_t size) {
    sfx_job *job = tape->space->job;
    if (tape->memory != NULL) {
        memcpy(bytes, tape->memory + offset, size);
        return sfx_ok(job);
    }
    sfx_path path;
    return sfx_ok(job) &&
           (read_parts(tape, offset, bytes, size, &path) || sfx_scratch_damaged(job, path.text));
}

void sfx_tape_read_numbers(const sfx_tape *tape, uint64_t width, sfx_span span, uint64_t count,
                           uint64_t *out) {
    uint64_t stored = span.end - sfx_min(span.begin, span.end);
    if (stored > 0 && !sfx_tape_read(tape, span.begin * width, out, stored * width)) {
        stored = 0;
    }
    uint64_t mask = UINT64_MAX >> (64 - 8 * width);
    for (uint64_t i = stored; i-- > 0;) {
        out[i] = sfx_load64((const uint8_t *)out + i * width) & mask;
    }
    memset(out + stored, 0, (count - stored) * sizeof *out);
}

typedef struct {
    uint64_t number, block_size, parts;
} saved_tape;

void sfx_tape_save(const sfx_tape *tape, sfx_container_writer *note) {
    saved_tape saved = {tape->files.number, tape->block_size, tape->parts};
    sfx_writer_append(note, &saved, sizeof saved);
    if (tape->parts > 0) {
        sfx_writer_append(note, tape->starts, (tape->parts + 1) * sizeof *tape->starts);
    }
}

bool sfx_tape_restore(sfx_tape *tape, const sfx_workspace *space, sfx_cursor *note) {
    saved_tape saved;
    sfx_cursor_read(note, &saved, sizeof saved);
    if (saved.parts == 0) {
        return true;
    }
    *tape = (sfx_tape){.space = space,
                       .files = {saved.number, true, true},
                       .block_size = saved.block_size,
                       .parts = saved.parts,
                       .starts = sfx_alloc(space->job, (saved.parts + 1) * sizeof *tape->starts)};
    if (tape->starts != NULL) {
        sfx_cursor_read(note, tape->starts, (saved.parts + 1) * sizeof *tape->starts);
        count_all_parts(tape);
    }
    return tape->starts != NULL;
}

typedef struct {
    const sfx_tape *tape;
    atomic_bool damaged;
} inspection;

static void inspect(void *context, const sfx_task *task) {
    inspection *self = context;
    sfx_path path;
    if (!read_parts(self->tape, task->begin, (uint8_t *)task->scratch, task->end - task->begin,
                    &path)) {
        atomic_store(&self->damaged, true);
    }
}

bool sfx_tape_is_sound(const sfx_tape *tape) {
    inspection found = {.tape = tape};
    return tape->space == NULL ||
           (sfx_share_tasks(tape->space, sfx_tape_size(tape), sizeof(uint64_t) * SFX_SCRATCH_WORDS,
                            inspect, &found) &&
            !atomic_load(&found.damaged));
}
