/* The bytes of an input file, read in one pass: decompressed, and turned from UTF-16 into UTF-8,
 * when its content says so. Callbacks run on the thread that reads from it. */
#ifndef SFX_IO_SOURCE_H
#define SFX_IO_SOURCE_H

#include "io/sequence/ring.h"
#include "io/sequence/utf16.h"

/* All zeros is a closed one. An open one must not move. */
typedef struct {
    sfx_job *job;
    sfx_reading reading; /* without defaults */
    const char *path;    /* for messages */
    uint64_t size;       /* of the file; 0 for a pipe */
    sfx_unpacker unpacker;
    sfx_ring *ring;
    sfx_unpack_status status;
    bool told_of_stray;
    bool knows_encoding;
    sfx_utf16 utf16;
    uint8_t *units; /* NULL unless it is UTF-16 */
    /* What is wrong with the data after the bytes given so far, if anything. The caller reports it,
     * as it knows the line. */
    char problem[160];
} sfx_source;

/* Close the source even if this fails. */
SFX_MUST_USE bool sfx_source_open(sfx_source *source, sfx_job *job, const char *path,
                                  const sfx_reading *reading);
void sfx_source_close(sfx_source *source);

/* Gives up to `reading.buffer_size` bytes: none at the end, at a problem or on failure. */
size_t sfx_source_read(sfx_source *source, uint8_t *buffer);

/* Whether the next bytes can be borrowed, which spares copying them. */
static inline bool sfx_source_lends(const sfx_source *source) {
    return source->ring != NULL && source->knows_encoding && source->units == NULL;
}

/* As sfx_source_read, but gives any number of bytes, which last until the source is next used. */
sfx_input_piece sfx_source_borrow(sfx_source *source);

/* Of the whole file as it is stored. It reads what is left, so call it last. */
uint64_t sfx_source_digest(sfx_source *source);

/* The window that a regular file's first member needs, or 0 if that is small. */
uint64_t sfx_source_window(sfx_job *job, const char *path);

/* Fails with the budget that has room for `window`, where the job's has room for `allowed`. */
bool sfx_refuse_window(sfx_job *job, const char *path, uint64_t window, uint64_t allowed);

#endif
