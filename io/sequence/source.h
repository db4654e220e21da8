/* The bytes of an input file, read in one pass and decompressed when its content says so. */
#ifndef SFX_IO_SOURCE_H
#define SFX_IO_SOURCE_H

#include "io/base/digest.h"

#include <zlib.h>

typedef struct {
    sfx_job *job;
    sfx_file file;
    uint64_t size;     /* of the file; 0 for a pipe */
    uint64_t consumed; /* of those bytes */
    uint8_t *input;    /* read from the file, and not yet handed on */
    size_t at;
    size_t filled;
    bool compressed;
    bool finished;
    z_stream gzip;
    sfx_digest digest;
} sfx_source;

/* A `verbatim` file is never decompressed. Close the source even if this fails. */
SFX_MUST_USE bool sfx_source_open(sfx_source *source, sfx_job *job, const char *path,
                                  bool verbatim);
void sfx_source_close(sfx_source *source);

/* Fewer than `size` bytes come only at the end or on failure. */
size_t sfx_source_read(sfx_source *source, uint8_t *buffer, size_t size);

/* Of the whole file as it is stored. It reads what is left, so call it last. */
uint64_t sfx_source_digest(sfx_source *source);

#endif
