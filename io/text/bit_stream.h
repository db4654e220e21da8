/* Codes on their way to a file, the first in a byte's highest bits. The owner empties the buffer.
 */
#ifndef SFX_IO_BIT_STREAM_H
#define SFX_IO_BIT_STREAM_H

#include "io/base/bits.h"

/* Appending writes up to this far past the bytes that it fills. */
enum { SFX_BITS_SLACK = 16 };

typedef struct {
    uint8_t *buffer;
    uint64_t filled;
    uint64_t pending; /* the last bits, in the highest places */
    uint64_t pending_bits;
} sfx_bit_stream;

/* Appends the low `bits` bits of `value`: 1 to 56 of them. */
SFX_INLINE void sfx_put_bits(sfx_bit_stream *stream, uint64_t value, uint64_t bits) {
    stream->pending_bits += bits;
    stream->pending |= value << (64 - stream->pending_bits);
    sfx_store64(stream->buffer + stream->filled, __builtin_bswap64(stream->pending));
    stream->filled += stream->pending_bits / 8;
    stream->pending <<= stream->pending_bits & ~UINT64_C(7);
    stream->pending_bits %= 8;
}

/* Appends the first `bits` bits of these bytes. */
void sfx_copy_bits(sfx_bit_stream *stream, const uint8_t *bytes, uint64_t bits);

#endif
