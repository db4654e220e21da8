/* Tells files apart by their bytes. The digest is the sum of the XXH3 of each MiB, seeded with its
 * number, so it can be taken in one pass or on several threads. */
#ifndef SFX_IO_DIGEST_H
#define SFX_IO_DIGEST_H

#include "io/base/file.h"

#include <xxhash.h>

#define SFX_DIGEST_PIECE SFX_MIB

/* All zeros is a closed one. */
typedef struct {
    XXH3_state_t *state;
    uint64_t size;
    uint64_t sum; /* of the whole pieces */
} sfx_digest;

SFX_MUST_USE bool sfx_digest_open(sfx_digest *digest, sfx_job *job);
void sfx_digest_close(sfx_digest *digest);
void sfx_digest_add(sfx_digest *digest, const void *data, uint64_t size);
uint64_t sfx_digest_value(const sfx_digest *digest);

/* What the piece at this offset adds to the value. */
uint64_t sfx_digest_piece(const void *data, uint64_t size, uint64_t offset);

/* Makes it that of a whole file, from the sum for its pieces. Nothing more can be added. */
void sfx_digest_set(sfx_digest *digest, uint64_t sum, uint64_t size);

/* The value for a whole regular file. */
SFX_MUST_USE bool sfx_digest_file(sfx_job *job, const char *path, uint32_t threads,
                                  uint64_t *value);

#endif
