#include "io/sequence/stored.h"

#include "io/base/memory.h"

bool sfx_stored_open(sfx_stored *stored, sfx_job *job, const char *path, size_t capacity) {
    *stored = (sfx_stored){.job = job, .buffer = sfx_alloc(job, capacity), .capacity = capacity};
    stored->next = stored->buffer;
    if (stored->buffer == NULL || !sfx_digest_open(&stored->digest, job) ||
        !sfx_file_open(&stored->file, job, path)) {
        return false;
    }
    stored->size = sfx_file_size(&stored->file);
    return true;
}

void sfx_stored_close(sfx_stored *stored) {
    sfx_file_close(&stored->file);
    sfx_digest_close(&stored->digest);
    sfx_free(stored->job, stored->buffer);
    *stored = (sfx_stored){0};
}

static size_t read_file(sfx_stored *stored, uint8_t *out, size_t size) {
    if (stored->drained || !sfx_poll(stored->job)) {
        return 0;
    }
    size_t got = sfx_file_read(&stored->file, out, size);
    sfx_digest_add(&stored->digest, out, got);
    stored->drained = got < size;
    return got;
}

bool sfx_stored_have(sfx_stored *stored, size_t wanted) {
    if (stored->left < wanted) {
        stored->next = memmove(stored->buffer, stored->next, stored->left);
        stored->left +=
            read_file(stored, stored->buffer + stored->left, stored->capacity - stored->left);
    }
    return stored->left >= wanted;
}

size_t sfx_stored_read(sfx_stored *stored, uint8_t *out, size_t size) {
    size_t held = sfx_min(size, stored->left);
    memcpy(out, stored->next, held);
    sfx_stored_skip(stored, held);
    return held + (held < size ? read_file(stored, out + held, size - held) : 0);
}

uint64_t sfx_stored_digest(sfx_stored *stored) {
    while (stored->digest.size < stored->size &&
           read_file(stored, stored->buffer, stored->capacity) > 0) {
    }
    return sfx_digest_value(&stored->digest);
}
