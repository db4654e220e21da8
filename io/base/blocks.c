/* Reads and writes checksummed blocks of a scratch file, many to a system call. */
#include "io/base/blocks.h"

#include <xxhash.h>

enum { BLOCKS_PER_CALL = 64 };

/* Consecutive blocks and their checksums, as one system call moves them. */
typedef struct {
    size_t count;
    uint64_t checksums[BLOCKS_PER_CALL];
    struct iovec pieces[2 * BLOCKS_PER_CALL];
} batch;

uint64_t sfx_block_checksum(const sfx_blocks *blocks, uint64_t offset, const void *bytes,
                            uint64_t size) {
    return XXH3_64bits(bytes, size) + sfx_mix(blocks->seed + offset);
}

/* Takes as many of the whole blocks in `size` bytes as fit. */
static void lay_out(batch *self, const sfx_blocks *blocks, const uint8_t *bytes, uint64_t size) {
    self->count = sfx_min(size / blocks->size, BLOCKS_PER_CALL);
    for (size_t i = 0; i < self->count; i++) {
        self->pieces[2 * i] = (struct iovec){(void *)(bytes + i * blocks->size), blocks->size};
        self->pieces[2 * i + 1] = (struct iovec){&self->checksums[i], sizeof(uint64_t)};
    }
}

static uint64_t checksum_in(const batch *self, const sfx_blocks *blocks, uint64_t offset,
                            size_t i) {
    return sfx_block_checksum(blocks, offset + i * blocks->size, self->pieces[2 * i].iov_base,
                              blocks->size);
}

bool sfx_blocks_write(const sfx_blocks *blocks, uint64_t offset, const void *data, uint64_t size) {
    batch next;
    for (uint64_t done = 0; done < size; done += next.count * blocks->size) {
        lay_out(&next, blocks, (const uint8_t *)data + done, size - done);
        for (size_t i = 0; i < next.count; i++) {
            next.checksums[i] = checksum_in(&next, blocks, offset + done, i);
        }
        if (!sfx_file_write_pieces(&blocks->file, sfx_blocks_place(blocks, offset + done),
                                   next.pieces, 2 * next.count)) {
            return false;
        }
    }
    return true;
}

/* Reads a batch of whole blocks, and returns its bytes: 0 unless all is sound. */
static uint64_t read_batch(const sfx_blocks *blocks, uint64_t offset, uint8_t *bytes,
                           uint64_t size) {
    batch next = {0};
    lay_out(&next, blocks, bytes, size);
    bool sound = sfx_file_read_pieces(&blocks->file, sfx_blocks_place(blocks, offset), next.pieces,
                                      2 * next.count);
    for (size_t i = 0; sound && i < next.count; i++) {
        sound = next.checksums[i] == checksum_in(&next, blocks, offset, i);
    }
    return sound ? next.count * blocks->size : 0;
}

/* The same for a part of one block. */
static uint64_t read_within(const sfx_blocks *blocks, uint64_t offset, uint8_t *bytes,
                            uint64_t size) {
    uint8_t whole[SFX_MAX_BLOCK];
    uint64_t skipped = offset % blocks->size;
    if (read_batch(blocks, offset - skipped, whole, blocks->size) == 0) {
        return 0;
    }
    size = sfx_min(size, blocks->size - skipped);
    memcpy(bytes, whole + skipped, size);
    return size;
}

bool sfx_blocks_read(const sfx_blocks *blocks, uint64_t offset, void *buffer, uint64_t size) {
    for (uint64_t done = 0, part; done < size; done += part) {
        bool whole = (offset + done) % blocks->size == 0 && size - done >= blocks->size;
        part = (whole ? read_batch : read_within)(blocks, offset + done, (uint8_t *)buffer + done,
                                                  size - done);
        if (part == 0) {
            return false;
        }
    }
    return true;
}
