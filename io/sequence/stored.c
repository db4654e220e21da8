/* Reads an input file or pipe through a buffer, so that its next bytes can be looked at. */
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
    stored->is_named = strcmp(path, "-") != 0;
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
    size_t got = (stored->prompt ? sfx_file_read_some : sfx_file_read)(&stored->file, out, size);
    sfx_digest_add(&stored->digest, out, got);
    stored->drained = stored->prompt ? got == 0 : got < size;
    return got;
}

static bool fill(sfx_stored *stored) {
    stored->next = memmove(stored->buffer, stored->next, stored->left);
    size_t got = read_file(stored, stored->buffer + stored->left, stored->capacity - stored->left);
    stored->left += got;
    return got > 0;
}

bool sfx_stored_have(sfx_stored *stored, size_t wanted) {
    while (stored->left < sfx_min(wanted, stored->capacity) && fill(stored)) {
    }
    return stored->left >= wanted;
}

void sfx_stored_have_line(sfx_stored *stored, size_t most) {
    while (stored->left < most && memchr(stored->next, '\n', stored->left) == NULL &&
           fill(stored)) {
    }
}

size_t sfx_stored_read(sfx_stored *stored, uint8_t *out, size_t size) {
    size_t held = sfx_min(size, stored->left);
    memcpy(out, stored->next, held);
    sfx_stored_skip(stored, held);
    bool enough = held == size || (stored->prompt && held > 0);
    return held + (enough ? 0 : read_file(stored, out + held, size - held));
}

uint64_t sfx_stored_digest(sfx_stored *stored) {
    while (stored->digest.size < stored->size &&
           read_file(stored, stored->buffer, stored->capacity) > 0) {
    }
    return sfx_digest_value(&stored->digest);
}
