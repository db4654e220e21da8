/* The decoder of xz input, by liblzma. */
#include "io/sequence/decoder.h"

#include <lzma.h>

typedef struct {
    lzma_stream stream;
    lzma_allocator allocator;
} streams;

static void *allocate(void *decoder, size_t count, size_t size) {
    return sfx_decoder_alloc(decoder, count * size);
}

static bool start(sfx_decoder *decoder) {
    streams *self = decoder->state;
    self->allocator = (lzma_allocator){allocate, sfx_decoder_free, decoder};
    self->stream.allocator = &self->allocator;
    return lzma_stream_decoder(&self->stream, UINT64_MAX, LZMA_TELL_UNSUPPORTED_CHECK) == LZMA_OK;
}

static sfx_flow_state run(void *state, sfx_flow *flow) {
    lzma_stream *stream = &((streams *)state)->stream;
    stream->next_in = flow->in;
    stream->avail_in = flow->in_left;
    stream->next_out = flow->out;
    stream->avail_out = flow->out_left;
    lzma_ret status = lzma_code(stream, LZMA_RUN);
    sfx_flow_leave(flow, stream->avail_in, stream->avail_out);
    switch (status) {
    case LZMA_OK:
    case LZMA_BUF_ERROR:
        return SFX_FLOW_OPEN;
    case LZMA_STREAM_END:
        return SFX_FLOW_ENDED;
    case LZMA_MEM_ERROR:
        return SFX_FLOW_NO_MEMORY;
    case LZMA_OPTIONS_ERROR:
    case LZMA_UNSUPPORTED_CHECK:
        return SFX_FLOW_UNSUPPORTED;
    default:
        return SFX_FLOW_DAMAGED;
    }
}

static void release(void *state) {
    lzma_end(&((streams *)state)->stream);
}

const sfx_codec sfx_xz_codec = {.name = "xz",
                                .padding = 4,
                                .state_size = sizeof(streams),
                                .start = start,
                                .run = run,
                                .release = release};
