/* The decoder of gzip input, by zlib. */
#include "io/sequence/decoders/gzip.h"

enum { GZIP_ONLY = MAX_WBITS + 16 };

static void *allocate(void *decoder, uInt count, uInt size) {
    return sfx_decoder_alloc(decoder, (size_t)count * size);
}

bool sfx_zlib_start(z_stream *stream, sfx_decoder *decoder) {
    if (stream->state != NULL) {
        return inflateReset(stream) == Z_OK;
    }
    *stream = (z_stream){.zalloc = allocate, .zfree = sfx_decoder_free, .opaque = decoder};
    return inflateInit2(stream, GZIP_ONLY) == Z_OK;
}

sfx_flow_state sfx_zlib_run(z_stream *stream, sfx_flow *flow, int flush) {
    stream->next_in = flow->in;
    stream->avail_in = (uInt)flow->in_left;
    stream->next_out = flow->out;
    stream->avail_out = (uInt)flow->out_left;
    int status = inflate(stream, flush);
    sfx_flow_leave(flow, stream->avail_in, stream->avail_out);
    switch (status) {
    case Z_OK:
    case Z_BUF_ERROR:
        return SFX_FLOW_OPEN;
    case Z_STREAM_END:
        return SFX_FLOW_ENDED;
    case Z_MEM_ERROR:
        return SFX_FLOW_NO_MEMORY;
    default: /* only its message tells: "incorrect data check" or "incorrect length check" */
        return stream->msg != NULL && strstr(stream->msg, " check") != NULL
                   ? SFX_FLOW_WRONG_CHECKSUM
                   : SFX_FLOW_DAMAGED;
    }
}

static bool start(sfx_decoder *decoder) {
    return sfx_zlib_start(decoder->state, decoder);
}

static sfx_flow_state run(void *state, sfx_flow *flow) {
    return sfx_zlib_run(state, flow, Z_NO_FLUSH);
}

static void release(void *state) {
    inflateEnd(state);
}

const sfx_codec sfx_gzip_codec = {.name = "gzip",
                                  .padding = 1,
                                  .allows_stray = true,
                                  .state_size = sizeof(z_stream),
                                  .start = start,
                                  .run = run,
                                  .release = release};
