/* The decoder of bzip2 input, by libbz2. */
#include "io/sequence/decoder.h"

#include <bzlib.h>

static void *allocate(void *decoder, int count, int size) {
    return sfx_decoder_alloc(decoder, (size_t)count * (size_t)size);
}

static void release(void *state) {
    BZ2_bzDecompressEnd(state);
}

/* The library cannot reset a stream. */
static bool start(sfx_decoder *decoder) {
    bz_stream *stream = decoder->state;
    release(stream);
    *stream = (bz_stream){.bzalloc = allocate, .bzfree = sfx_decoder_free, .opaque = decoder};
    return BZ2_bzDecompressInit(stream, 0, 0) == BZ_OK;
}

static sfx_flow_state run(void *state, sfx_flow *flow) {
    bz_stream *stream = state;
    stream->next_in = (char *)flow->in;
    stream->avail_in = (uint32_t)flow->in_left;
    stream->next_out = (char *)flow->out;
    stream->avail_out = (uint32_t)flow->out_left;
    int status = BZ2_bzDecompress(stream);
    sfx_flow_leave(flow, stream->avail_in, stream->avail_out);
    switch (status) {
    case BZ_OK:
        return SFX_FLOW_OPEN;
    case BZ_STREAM_END:
        return SFX_FLOW_ENDED;
    case BZ_MEM_ERROR:
        return SFX_FLOW_NO_MEMORY;
    default:
        return SFX_FLOW_DAMAGED;
    }
}

const sfx_codec sfx_bzip2_codec = {.name = "bzip2",
                                   .padding = 1,
                                   .allows_stray = true,
                                   .state_size = sizeof(bz_stream),
                                   .start = start,
                                   .run = run,
                                   .release = release};
