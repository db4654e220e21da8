/* A scratch file that notices damage. Its bytes lie in blocks of one size, each followed by a
 * checksum that also depends on the block's place. A read checks every block that it touches before
 * it returns, so a flipped bit or a lost write never reaches an algorithm. */
#ifndef SFX_IO_BLOCKS_H
#define SFX_IO_BLOCKS_H

#include "io/base/file.h"

enum { SFX_MAX_BLOCK = 4096 };

typedef struct {
    sfx_file file;
    uint64_t size; /* of a block, without its checksum */
    uint64_t seed; /* tells this file's blocks from those of an earlier one */
} sfx_blocks;

/* Where byte `offset` lies in the file, and so the room that the bytes before it take. */
static inline uint64_t sfx_blocks_place(const sfx_blocks *blocks, uint64_t offset) {
    return offset + offset / blocks->size * sizeof(uint64_t);
}

/* Of a block, or the start of one, that lies at `offset`. */
uint64_t sfx_block_checksum(const sfx_blocks *blocks, uint64_t offset, const void *bytes,
                            uint64_t size);

/* Writes whole blocks. */
bool sfx_blocks_write(const sfx_blocks *blocks, uint64_t offset, const void *data, uint64_t size);

/* Reads any part of the written blocks. Damage makes it false, but does not fail the job. */
SFX_MUST_USE bool sfx_blocks_read(const sfx_blocks *blocks, uint64_t offset, void *buffer,
                                  uint64_t size);

/* Records that a scratch file has lost what was written to it, and is false. */
#define sfx_scratch_damaged(job, path)                                                             \
    sfx_fail(job, SFX_ERROR_SYSTEM,                                                                \
             "%s: this scratch file no longer holds what was written to it; run the command "      \
             "again, and have the disk checked",                                                   \
             path)

#endif
