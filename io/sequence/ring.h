/* Runs an unpacker ahead of its reader, on other threads, through a ring of buffers. One thread
 * does for most files. BGZF gets several, which take turns to fetch blocks and decode them apart.
 */
#ifndef SFX_IO_RING_H
#define SFX_IO_RING_H

#include "io/sequence/unpacker.h"

typedef struct sfx_ring sfx_ring;

/* The unpacker is the ring's until that stops. Its file must not be a pipe, on which a thread could
 * wait for ever. NULL on failure. */
sfx_ring *sfx_ring_start(sfx_unpacker *unpacker, uint32_t threads);

/* Accepts NULL. */
void sfx_ring_stop(sfx_ring *ring);

/* As sfx_unpack, with the status that goes with the bytes given so far. */
size_t sfx_ring_read(sfx_ring *ring, uint8_t *out, size_t size, sfx_unpack_status *status);

#endif
