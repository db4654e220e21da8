#include "io/base/spool.h"

#include "io/base/memory.h"

bool sfx_spool_open(sfx_spool *spool, sfx_job *job, uint64_t buffer_size) {
    *spool = (sfx_spool){.job = job, .buffer = sfx_alloc(job, buffer_size)};
    spool->capacity = spool->buffer == NULL ? 0 : buffer_size;
    return spool->buffer != NULL;
}

void sfx_spool_close(sfx_spool *spool) {
    if (spool->job != NULL) {
        atomic_fetch_sub(&spool->job->scratch.now, spool->spilled);
        sfx_free(spool->job, spool->buffer);
        sfx_file_close(&spool->file);
        sfx_digest_close(&spool->digest);
        *spool = (sfx_spool){0};
    }
}

static bool spill(sfx_spool *spool) {
    if (!sfx_poll(spool->job) ||
        (spool->file.job == NULL && !sfx_file_create_scratch(&spool->file, spool->job)) ||
        !sfx_file_write_at(&spool->file, spool->spilled, spool->buffer, spool->buffered)) {
        return false;
    }
    if (spool->digest.state != NULL) {
        sfx_digest_add(&spool->digest, spool->buffer, spool->buffered);
    }
    sfx_gauge_add(&spool->job->scratch, spool->buffered);
    spool->spilled += spool->buffered;
    spool->buffered = 0;
    return true;
}

bool sfx_spool_name(sfx_spool *spool, const char *path, uint64_t size, sfx_spool_use use) {
    sfx_job *job = spool->job;
    bool opened = use == SFX_SPOOL_APPEND ? sfx_file_reopen(&spool->file, job, path) &&
                                                sfx_file_truncate(&spool->file, size)
                                          : sfx_file_open(&spool->file, job, path);
    if (!opened || !sfx_digest_open(&spool->digest, job)) {
        return false;
    }
    for (uint64_t at = 0, part; use != SFX_SPOOL_READ && at < size; at += part) {
        part = sfx_min(spool->capacity, size - at);
        if (!sfx_poll(job) || !sfx_file_read_at(&spool->file, at, spool->buffer, part)) {
            return false;
        }
        sfx_digest_add(&spool->digest, spool->buffer, part);
    }
    spool->spilled = size;
    sfx_gauge_add(&job->scratch, size);
    return true;
}

bool sfx_spool_sync(sfx_spool *spool) {
    return spill(spool) && sfx_file_sync(&spool->file);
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
    if (!sfx_poll(spool->job) ||
        (on_disk > 0 && !sfx_file_read_at(&spool->file, offset, buffer, on_disk))) {
        memset(buffer, 0, size);
        return false;
    }
    if (size > on_disk) {
        memcpy((uint8_t *)buffer + on_disk, spool->buffer + (offset + on_disk - spool->spilled),
               size - on_disk);
    }
    return true;
}

static bool allocate_buffer(sfx_cursor *cursor, uint64_t buffer_size) {
    cursor->capacity = sfx_clamp(cursor->end - cursor->offset, 1, buffer_size);
    cursor->buffer = sfx_alloc(cursor->job, cursor->capacity);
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

void sfx_cursor_close(sfx_cursor *cursor) {
    sfx_free(cursor->job, cursor->buffer);
    *cursor = (sfx_cursor){0};
}

static void refill(sfx_cursor *cursor) {
    uint64_t size = sfx_min(cursor->capacity, cursor->end - cursor->offset);
    bool read = cursor->spool != NULL
                    ? sfx_spool_read_at(cursor->spool, cursor->offset, cursor->buffer, size)
                    : sfx_file_read_at(cursor->file, cursor->offset, cursor->buffer, size);
    cursor->at = 0;
    cursor->filled = read ? size : 0;
    cursor->offset = read ? cursor->offset + size : cursor->end;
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
