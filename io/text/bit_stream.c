/* Copies packed codes to a stream that need not be at a byte's end. */
#include "io/text/bit_stream.h"

#include "io/base/machine.h"
#include "io/text/codes.h"

/* Other threads have had both sides last, so neither is in this one's cache. */
enum { AHEAD = 2048 };

SFX_HOT static void copy_bytes(sfx_bit_stream *stream, const uint8_t *bytes, uint64_t size) {
    uint64_t shift = 8 - stream->pending_bits;
    uint8_t *out = stream->buffer + stream->filled;
    *out++ = (uint8_t)(stream->pending >> 56 | (uint64_t)bytes[0] >> stream->pending_bits);
    uint64_t at = 0;
    for (; at + SFX_CODES_BYTES < size; at += SFX_CODES_BYTES) {
        __builtin_prefetch(bytes + at + AHEAD);
        __builtin_prefetch(out + at + AHEAD, 1);
        sfx_shift_codes(out + at, bytes + at, shift);
    }
    for (; at + 1 < size; at++) {
        out[at] = (uint8_t)(bytes[at] << shift | bytes[at + 1] >> (8 - shift));
    }
    stream->filled += size;
    stream->pending = (uint64_t)bytes[size - 1] << 56 << shift;
}

void sfx_copy_bits(sfx_bit_stream *stream, const uint8_t *bytes, uint64_t bits) {
    if (bits >= 8) {
        copy_bytes(stream, bytes, bits / 8);
    }
    if (bits % 8 != 0) {
        sfx_put_bits(stream, (uint64_t)bytes[bits / 8] >> (8 - bits % 8), bits % 8);
    }
}
