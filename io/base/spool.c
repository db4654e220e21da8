/* Spills a spool's buffer to checksummed scratch blocks, and refills the cursors that read. */
#include "io/base/spool.h"

#include "io/base/memory.h"

bool sfx_spool_open(sfx_spool *spool, sfx_job *job, uint64_t buffer_size) {
    *spool = (sfx_spool){.job = job,
                         .buffer = sfx_alloc(job, buffer_size),
                         .blocks.size = sfx_clamp(buffer_size, 1, SFX_MAX_BLOCK)};
    spool->capacity = spool->buffer == NULL ? 0 : buffer_size;
    return spool->buffer != NULL;
}

static void set_spilled(sfx_spool *spool, uint64_t spilled) {
    sfx_gauge_add(&spool->job->scratch, sfx_blocks_place(&spool->blocks, spilled) -
                                            sfx_blocks_place(&spool->blocks, spool->spilled));
    spool->spilled = spilled;
}

void sfx_spool_close(sfx_spool *spool) {
    if (spool->job != NULL) {
        atomic_fetch_sub(&spool->job->scratch.now,
                         sfx_blocks_place(&spool->blocks, spool->spilled));
        sfx_free(spool->job, spool->buffer);
        sfx_file_close(&spool->blocks.file);
        *spool = (sfx_spool){0};
    }
}

/* Writes the buffer's whole blocks, and keeps the rest. */
static bool spill(sfx_spool *spool) {
    sfx_blocks *blocks = &spool->blocks;
    uint64_t size = spool->buffered / blocks->size * blocks->size;
    if (!sfx_poll(spool->job) ||
        (blocks->file.job == NULL && !sfx_file_create_scratch(&blocks->file, spool->job)) ||
        !sfx_blocks_write(blocks, spool->spilled, spool->buffer, size)) {
        return false;
    }
    set_spilled(spool, spool->spilled + size);
    spool->buffered -= size;
    memmove(spool->buffer, spool->buffer + size, spool->buffered);
    return true;
}

void sfx_spool_write(sfx_spool *spool, const void *data, uint64_t size) {
    const uint8_t *bytes = data;
    while (size > 0 && (spool->buffered < spool->capacity || spill(spool))) {
        uint64_t part = sfx_min(size, spool->capacity - spool->buffered);
        memcpy(spool->buffer + spool->buffered, bytes, part);
        spool->buffered += part;
        bytes += part;
        size -= part;
    }
}

bool sfx_spool_read_at(const sfx_spool *spool, uint64_t offset, void *buffer, uint64_t size) {
    uint64_t on_disk = offset < spool->spilled ? sfx_min(size, spool->spilled - offset) : 0;
    if (!sfx_poll(spool->job) || !sfx_blocks_read(&spool->blocks, offset, buffer, on_disk)) {
        memset(buffer, 0, size);
        return sfx_scratch_damaged(spool->job, spool->blocks.file.path.text);
    }
    if (size > on_disk) {
        memcpy((uint8_t *)buffer + on_disk, spool->buffer + (offset + on_disk - spool->spilled),
               size - on_disk);
    }
    return true;
}

/* A cursor that gets no buffer is at its end, and so gives zeros. */
static bool allocate_buffer(sfx_cursor *cursor, uint64_t buffer_size) {
    cursor->capacity = sfx_clamp(cursor->end - cursor->offset, 1, buffer_size);
    cursor->buffer = sfx_alloc(cursor->job, cursor->capacity);
    cursor->end = cursor->buffer != NULL ? cursor->end : cursor->offset;
    return cursor->buffer != NULL;
}

bool sfx_cursor_on_spool(sfx_cursor *cursor, const sfx_spool *spool, uint64_t offset,
                         uint64_t buffer_size) {
    uint64_t end = sfx_spool_size(spool);
    *cursor =
        (sfx_cursor){.job = spool->job, .spool = spool, .offset = sfx_min(offset, end), .end = end};
    return allocate_buffer(cursor, buffer_size);
}

bool sfx_cursor_on_file(sfx_cursor *cursor, const sfx_file *file, uint64_t offset, uint64_t size,
                        uint64_t buffer_size) {
    *cursor = (sfx_cursor){.job = file->job, .file = file, .offset = offset, .end = offset + size};
    return allocate_buffer(cursor, buffer_size);
}

static bool checksum_agrees(const sfx_cursor *cursor) {
    uint8_t padding[SFX_MAX_CURSOR_PADDING];
    if (!sfx_file_read_at(cursor->file, cursor->end, padding, cursor->padding)) {
        return false;
    }
    XXH3_64bits_update(cursor->hash, padding, cursor->padding);
    return XXH3_64bits_digest(cursor->hash) == cursor->checksum ||
           sfx_damaged(cursor->job, cursor->file->path.text, SFX_FAILS_CHECKSUM);
}

bool sfx_cursor_expect(sfx_cursor *cursor, uint64_t padding, uint64_t checksum) {
    cursor->hash = XXH3_createState();
    if (cursor->hash == NULL) {
        return sfx_fail_memory(cursor->job, 0);
    }
    XXH3_64bits_reset(cursor->hash);
    cursor->padding = padding;
    cursor->checksum = checksum;
    return cursor->offset < cursor->end || checksum_agrees(cursor);
}

static void refill(sfx_cursor *cursor) {
    uint64_t size = sfx_min(cursor->capacity, cursor->end - cursor->offset);
    bool read = cursor->spool != NULL
                    ? sfx_spool_read_at(cursor->spool, cursor->offset, cursor->buffer, size)
                    : sfx_file_read_at(cursor->file, cursor->offset, cursor->buffer, size);
    if (read && cursor->hash != NULL) {
        XXH3_64bits_update(cursor->hash, cursor->buffer, size);
        read = cursor->offset + size < cursor->end || checksum_agrees(cursor);
    }
    cursor->at = 0;
    cursor->filled = read ? size : 0;
    cursor->offset = read ? cursor->offset + size : cursor->end;
}

void sfx_cursor_close(sfx_cursor *cursor) {
    while (cursor->hash != NULL && cursor->filled > 0 && cursor->offset < cursor->end &&
           sfx_poll(cursor->job)) {
        refill(cursor);
    }
    XXH3_freeState(cursor->hash);
    sfx_free(cursor->job, cursor->buffer);
    *cursor = (sfx_cursor){0};
}

uint64_t sfx_cursor_borrow(sfx_cursor *cursor, uint64_t most, const uint8_t **bytes) {
    if (cursor->at == cursor->filled && cursor->offset < cursor->end) {
        refill(cursor);
    }
    uint64_t size = sfx_min(most, cursor->filled - cursor->at);
    *bytes = cursor->buffer + cursor->at;
    cursor->at += size;
    return size;
}

void sfx_cursor_read(sfx_cursor *cursor, void *out, uint64_t size) {
    uint8_t *to = out;
    while (size > 0) {
        const uint8_t *bytes;
        uint64_t part = sfx_cursor_borrow(cursor, size, &bytes);
        if (part == 0) {
            memset(to, 0, size);
            return;
        }
        memcpy(to, bytes, part);
        to += part;
        size -= part;
    }
}
