/* Byte streams. A spool is written by appending, and stays in memory until it outgrows its buffer;
 * from then on it spills to a scratch file. A cursor reads a spool, or part of a file, in order.
 * What comes back from a scratch file is checked. Failures stick to the job, and a failed read
 * gives zeros. */
#ifndef SFX_IO_SPOOL_H
#define SFX_IO_SPOOL_H

#include "io/base/blocks.h"

#include <xxhash.h>

/* All zeros is a closed spool. */
typedef struct {
    sfx_job *job;
    uint8_t *buffer;
    uint64_t capacity;
    uint64_t buffered;
    uint64_t spilled; /* whole blocks */
    sfx_blocks blocks;
} sfx_spool;

SFX_MUST_USE bool sfx_spool_open(sfx_spool *spool, sfx_job *job, uint64_t buffer_size);
void sfx_spool_close(sfx_spool *spool);
void sfx_spool_write(sfx_spool *spool, const void *data, uint64_t size);
bool sfx_spool_read_at(const sfx_spool *spool, uint64_t offset, void *buffer, uint64_t size);

static inline uint64_t sfx_spool_size(const sfx_spool *spool) {
    return spool->spilled + spool->buffered;
}

/* The bytes that integers up to `limit` take in a spool. */
static inline uint64_t sfx_bytes_for(uint64_t limit) {
    return sfx_ceil_div(sfx_bit_width(limit | 1), 8);
}

/* Appends the low `bytes` bytes of `value`. */
static inline void sfx_spool_put_short(sfx_spool *spool, uint64_t value, uint64_t bytes) {
    if (spool->capacity - spool->buffered >= sizeof value) {
        sfx_store64(spool->buffer + spool->buffered, value);
        spool->buffered += bytes;
    } else {
        sfx_spool_write(spool, &(uint64_t){value}, bytes);
    }
}

static inline void sfx_spool_put(sfx_spool *spool, uint64_t value) {
    sfx_spool_put_short(spool, value, sizeof value);
}

/* All zeros is a closed cursor. */
typedef struct {
    sfx_job *job;
    const sfx_spool *spool; /* one of these two */
    const sfx_file *file;
    uint64_t offset; /* of the first byte not yet in the buffer */
    uint64_t end;
    uint8_t *buffer;
    uint64_t capacity;
    uint64_t at;
    uint64_t filled;
    /* For sfx_cursor_expect. */
    XXH3_state_t *hash;
    uint64_t padding;
    uint64_t checksum;
} sfx_cursor;

/* Reads from `offset` to what is now the spool's end. */
SFX_MUST_USE bool sfx_cursor_on_spool(sfx_cursor *cursor, const sfx_spool *spool, uint64_t offset,
                                      uint64_t buffer_size);
SFX_MUST_USE bool sfx_cursor_on_file(sfx_cursor *cursor, const sfx_file *file, uint64_t offset,
                                     uint64_t size, uint64_t buffer_size);
void sfx_cursor_close(sfx_cursor *cursor);

enum { SFX_MAX_CURSOR_PADDING = 64 };

/* Has a new cursor on a file compare the XXH3 of its bytes, and of `padding` more, with a checksum.
 * That happens before the last buffer is handed out, or else on closing, if any byte was read. */
SFX_MUST_USE bool sfx_cursor_expect(sfx_cursor *cursor, uint64_t padding, uint64_t checksum);

/* Records "PATH: the index is damaged: PROBLEM", and is false. */
#define sfx_damaged(job, path, problem)                                                            \
    sfx_fail(job, SFX_ERROR_INDEX, "%s: the index is damaged: %s", path, problem)

#define SFX_FAILS_CHECKSUM "a section fails its checksum"

/* Past the end come zeros. */
void sfx_cursor_read(sfx_cursor *cursor, void *out, uint64_t size);

/* Takes up to `most` bytes without copying them, and returns how many: 0 at the end. */
uint64_t sfx_cursor_borrow(sfx_cursor *cursor, uint64_t most, const uint8_t **bytes);

static inline uint64_t sfx_cursor_left(const sfx_cursor *cursor) {
    return cursor->end - cursor->offset + cursor->filled - cursor->at;
}

static inline uint64_t sfx_cursor_get_short(sfx_cursor *cursor, uint64_t bytes) {
    if (cursor->filled - cursor->at < sizeof(uint64_t)) {
        uint64_t value = 0;
        sfx_cursor_read(cursor, &value, bytes);
        return value;
    }
    cursor->at += bytes;
    return sfx_load64(cursor->buffer + cursor->at - bytes) & UINT64_MAX >> (64 - 8 * bytes);
}

static inline uint64_t sfx_cursor_get(sfx_cursor *cursor) {
    return sfx_cursor_get_short(cursor, sizeof(uint64_t));
}

#endif
