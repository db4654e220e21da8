/* Finds a frame through its shard's table, checks its checksum and decodes it. */
#include "build/writers/native/shard_reader.h"

bool sfx_stored_shard_open(sfx_stored_shard *shard, sfx_job *job, const sfx_manifest *manifest,
                           uint64_t number) {
    const sfx_facts *facts = &manifest->facts;
    *shard = (sfx_stored_shard){.job = job,
                                .facts = facts,
                                .shape = sfx_frame_shape_of(facts),
                                .first_frame = sfx_shard_first_frame(facts, number),
                                .frames = sfx_shard_frames(facts, number)};
    if (!sfx_manifest_open_part(manifest, job, SFX_PART_FIRST_SHARD + number, &shard->file)) {
        return false;
    }
    const sfx_section *frames = sfx_container_section(&shard->file, SFX_TAG_FRAMES, SFX_ANY_SIZE);
    const sfx_section *table = sfx_container_section(&shard->file, SFX_TAG_FRAME_TABLE,
                                                     shard->frames * sizeof(sfx_frame_entry));
    if (frames == NULL || table == NULL) {
        return false;
    }
    shard->frames_size = frames->offset == 0 ? frames->size : 0;
    shard->table_offset = table->offset;
    return true;
}

void sfx_stored_shard_close(sfx_stored_shard *shard) {
    sfx_container_close(&shard->file);
}

/* The frame as it was read, and then room to encode it again. */
typedef struct {
    sfx_frame_entry entry;
    uint8_t bytes[];
} stored_frame;

uint64_t sfx_stored_spare_size(const sfx_facts *facts) {
    return sizeof(stored_frame) + 2 * sfx_frame_shape_of(facts).max_size;
}

static bool damaged(const sfx_stored_shard *shard, const char *problem) {
    return sfx_damaged(shard->job, shard->file.file.path.text, problem);
}

/* Reads a frame's entry and the one before it. Frames must tile their section. */
static bool read_entries(const sfx_stored_shard *shard, uint64_t number, sfx_frame_entry pair[2]) {
    uint64_t count = number == 0 ? 1 : 2;
    pair[0] = (sfx_frame_entry){0};
    if (!sfx_file_read_at(&shard->file.file,
                          shard->table_offset + (number + 1 - count) * sizeof *pair,
                          pair + 2 - count, count * sizeof *pair)) {
        return false;
    }
    uint64_t end = pair[1].offset + pair[1].size;
    return (pair[0].offset <= pair[1].offset && pair[1].offset <= shard->frames_size &&
            pair[1].offset == pair[0].offset + pair[0].size &&
            (number == 0 || pair[0].size > shard->shape.bits_at) &&
            pair[1].size >= shard->shape.bits_at + 8 && pair[1].size <= shard->shape.max_size &&
            (number + 1 == shard->frames ? end == shard->frames_size : end < shard->frames_size)) ||
           damaged(shard, "a frame is out of place");
}

static bool read_position_before(const sfx_stored_shard *shard, const sfx_frame_entry *before,
                                 sfx_rows *rows) {
    uint64_t width = shard->shape.entry_bytes;
    rows->position_before = 0;
    return sfx_file_read_at(&shard->file.file,
                            before->offset + (sfx_frame_rows(shard->facts) - 1) * width,
                            &rows->position_before, width);
}

bool sfx_stored_frame_read(const sfx_stored_shard *shard, sfx_rows *rows, void *spare) {
    stored_frame *frame = spare;
    uint64_t number = (rows->first_rank >> shard->facts->frame_shift) - shard->first_frame;
    sfx_frame_entry pair[2];
    if (!read_entries(shard, number, pair) ||
        (number > 0 && !read_position_before(shard, &pair[0], rows)) ||
        !sfx_file_read_at(&shard->file.file, pair[1].offset, frame->bytes, pair[1].size)) {
        return false;
    }
    frame->entry = pair[1];
    if (XXH3_64bits(frame->bytes, frame->entry.size) != frame->entry.checksum) {
        return damaged(shard, "a frame fails its checksum");
    }
    sfx_frame view = {&shard->shape, frame->bytes, frame->entry.size};
    sfx_frame_positions(&view, 0, rows->count, rows->positions);
    sfx_frame_lcps(&view, 0, rows->count, rows->lcps);
    return true;
}

bool sfx_stored_frame_check(const sfx_stored_shard *shard, const sfx_rows *rows, void *spare) {
    stored_frame *frame = spare;
    uint8_t *encoded = frame->bytes + shard->shape.max_size;
    sfx_frame_entry entry = sfx_frame_encode(&shard->shape, rows, encoded);
    entry.offset = frame->entry.offset;
    return (memcmp(&entry, &frame->entry, sizeof entry) == 0 &&
            memcmp(encoded, frame->bytes, entry.size) == 0) ||
           damaged(shard, "a frame's RMQ or prefix table does not fit its arrays");
}
