/* Runs an unpacker ahead of its reader, on other threads, through a ring of pieces. One thread does
 * for most files. BGZF gets several, which take turns to fetch blocks and decode them apart. If
 * tracts are wanted, a plain file gets several too, and in both kinds each piece is searched. */
#ifndef SFX_IO_RING_H
#define SFX_IO_RING_H

#include "io/sequence/tracts.h"
#include "io/sequence/unpacker.h"

/* The reader may write so many bytes before a piece, and read SFX_UNWRAP_SLACK after it. */
enum { SFX_PIECE_HEADROOM = 512 };

typedef struct sfx_ring sfx_ring;

/* The unpacker is the ring's until that stops. Its file must not be a pipe, on which a thread could
 * wait for ever. NULL on failure. */
sfx_ring *sfx_ring_start(sfx_unpacker *unpacker, const sfx_reading *reading);

/* Accepts NULL. A plain file's digest is right only if all of it has been lent. */
void sfx_ring_stop(sfx_ring *ring);

/* Lends up to `most` more bytes, perhaps none, until the next call. They come with all tracts of
 * the piece that they are part of. The status is that which goes with the bytes given so far. */
sfx_input_piece sfx_ring_next(sfx_ring *ring, size_t most, sfx_unpack_status *status);

#endif
