/* The decoder of Zstandard input, by libzstd. A skippable frame is a member that holds nothing. */
#include "io/sequence/decoder.h"

#define ZSTD_STATIC_LINKING_ONLY /* for an allocator of our own */
#include <zstd.h>
#include <zstd_errors.h>

typedef struct {
    ZSTD_DCtx *context;
} frames;

/* The allowance bounds the window, in place of the library's default of 128 MiB. */
static bool start(sfx_decoder *decoder) {
    frames *self = decoder->state;
    if (self->context != NULL) {
        return true;
    }
    self->context =
        ZSTD_createDCtx_advanced((ZSTD_customMem){sfx_decoder_alloc, sfx_decoder_free, decoder});
    return self->context != NULL && !ZSTD_isError(ZSTD_DCtx_setParameter(
                                        self->context, ZSTD_d_windowLogMax, ZSTD_WINDOWLOG_MAX));
}

static sfx_flow_state run(void *state, sfx_flow *flow) {
    ZSTD_inBuffer in = {flow->in, flow->in_left, 0};
    ZSTD_outBuffer out = {flow->out, flow->out_left, 0};
    size_t status = ZSTD_decompressStream(((frames *)state)->context, &out, &in);
    sfx_flow_leave(flow, in.size - in.pos, out.size - out.pos);
    switch (ZSTD_getErrorCode(status)) {
    case ZSTD_error_no_error:
        return status == 0 ? SFX_FLOW_ENDED : SFX_FLOW_OPEN;
    case ZSTD_error_memory_allocation:
        return SFX_FLOW_NO_MEMORY;
    case ZSTD_error_checksum_wrong:
        return SFX_FLOW_WRONG_CHECKSUM;
    case ZSTD_error_dictionary_wrong:
    case ZSTD_error_frameParameter_windowTooLarge:
        return SFX_FLOW_UNSUPPORTED;
    default:
        return SFX_FLOW_DAMAGED;
    }
}

static void release(void *state) {
    ZSTD_freeDCtx(((frames *)state)->context);
}

const sfx_codec sfx_zstd_codec = {.name = "zstd",
                                  .padding = 1,
                                  .state_size = sizeof(frames),
                                  .start = start,
                                  .run = run,
                                  .release = release};
