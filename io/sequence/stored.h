/* The bytes of an input file as they are stored: read once, in order, and digested on the way. */
#ifndef SFX_IO_STORED_H
#define SFX_IO_STORED_H

#include "io/base/digest.h"

/* All zeros is a closed one. */
typedef struct {
    sfx_job *job;
    sfx_file file;
    sfx_digest digest;
    uint64_t size; /* of the file; 0 for a pipe */
    bool is_named; /* standard input need not be at its file's start */
    bool prompt;   /* a read gives what has arrived, rather than wait for all that was asked */
    bool drained;
    uint8_t *buffer;
    size_t capacity;
    uint8_t *next; /* the bytes at hand, in the buffer */
    size_t left;
} sfx_stored;

/* Close it even if this fails. */
SFX_MUST_USE bool sfx_stored_open(sfx_stored *stored, sfx_job *job, const char *path,
                                  size_t capacity);
void sfx_stored_close(sfx_stored *stored);

/* Tries to have `wanted` bytes at hand. */
bool sfx_stored_have(sfx_stored *stored, size_t wanted);

/* The same, but a whole line is enough. */
void sfx_stored_have_line(sfx_stored *stored, size_t most);

static inline void sfx_stored_skip(sfx_stored *stored, size_t size) {
    stored->next += size;
    stored->left -= size;
}

/* Of the next byte, in the file. */
static inline uint64_t sfx_stored_offset(const sfx_stored *stored) {
    return stored->digest.size - stored->left;
}

/* No bytes come only at the end or on failure. */
size_t sfx_stored_read(sfx_stored *stored, uint8_t *out, size_t size);

/* Of the whole file. It reads what is left, so call it last. */
uint64_t sfx_stored_digest(sfx_stored *stored);

#endif
