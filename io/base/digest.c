/* Hashes a file by the MiB: as a stream goes by, or on several threads at once. */
#include "io/base/digest.h"

#include "io/base/memory.h"

#include <omp.h>

#define PIECE SFX_DIGEST_PIECE

enum { MAX_READERS = 16 };

bool sfx_digest_open(sfx_digest *digest, sfx_job *job) {
    *digest = (sfx_digest){.state = XXH3_createState()};
    if (digest->state == NULL) {
        return sfx_fail_memory(job, 0);
    }
    XXH3_64bits_reset(digest->state);
    return true;
}

void sfx_digest_close(sfx_digest *digest) {
    XXH3_freeState(digest->state);
    *digest = (sfx_digest){0};
}

void sfx_digest_add(sfx_digest *digest, const void *data, uint64_t size) {
    for (const uint8_t *bytes = data; size > 0;) {
        uint64_t part = sfx_min(size, PIECE - digest->size % PIECE);
        XXH3_64bits_update(digest->state, bytes, part);
        bytes += part;
        size -= part;
        digest->size += part;
        if (digest->size % PIECE == 0) {
            digest->sum += XXH3_64bits_digest(digest->state);
            XXH3_64bits_reset_withSeed(digest->state, digest->size / PIECE);
        }
    }
}

uint64_t sfx_digest_value(const sfx_digest *digest) {
    return digest->sum + (digest->size % PIECE == 0 ? 0 : XXH3_64bits_digest(digest->state));
}

uint64_t sfx_digest_piece(const void *data, uint64_t size, uint64_t offset) {
    return XXH3_64bits_withSeed(data, size, offset / PIECE);
}

void sfx_digest_set(sfx_digest *digest, uint64_t sum, uint64_t size) {
    digest->sum = sum;
    digest->size = sfx_round_up(size, PIECE);
}

static uint64_t sum_pieces(const sfx_file *file, uint8_t *buffers, uint32_t threads) {
    uint64_t size = sfx_file_size(file);
    uint64_t sum = 0;
#pragma omp parallel for num_threads(threads) schedule(dynamic, 8) reduction(+ : sum)
    for (uint64_t at = 0; at < size; at += PIECE) {
        uint8_t *buffer = buffers + (uint64_t)omp_get_thread_num() * PIECE;
        uint64_t part = sfx_min(PIECE, size - at);
        if (sfx_poll(file->job) && sfx_file_read_at(file, at, buffer, part)) {
            sum += sfx_digest_piece(buffer, part, at);
        }
    }
    return sum;
}

bool sfx_digest_file(sfx_job *job, const char *path, uint32_t threads, uint64_t *value) {
    sfx_file file;
    if (!sfx_file_open(&file, job, path)) {
        return false;
    }
    threads = (uint32_t)sfx_min(sfx_file_size(&file) / PIECE + 1, sfx_min(threads, MAX_READERS));
    uint8_t *buffers = sfx_alloc(job, threads * PIECE);
    if (buffers != NULL) {
        *value = sum_pieces(&file, buffers, threads);
    }
    sfx_free(job, buffers);
    sfx_file_close(&file);
    return sfx_ok(job);
}
