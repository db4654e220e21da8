/* Reads the sizes that a BGZF block states, and decodes one block. */
#include "io/sequence/bgzf.h"

enum { FIELD_AT = 10, SIZE_AT = 16, TRAILER_SIZE = 8 };

size_t sfx_bgzf_size(const uint8_t *bytes, size_t size) {
    static const uint8_t start[] = {0x1f, 0x8b, 8, 4};
    static const uint8_t field[] = {6, 0, 'B', 'C', 2, 0};
    if (size < SFX_BGZF_HEADER_SIZE || memcmp(bytes, start, sizeof start) != 0 ||
        memcmp(bytes + FIELD_AT, field, sizeof field) != 0) {
        return 0;
    }
    size_t stated = (size_t)(bytes[SIZE_AT] | bytes[SIZE_AT + 1] << 8) + 1;
    return stated > SFX_BGZF_HEADER_SIZE + TRAILER_SIZE ? stated : 0;
}

size_t sfx_bgzf_text_size(const uint8_t *block, size_t size) {
    return sfx_load64(block + size - TRAILER_SIZE) >> 32;
}

sfx_flow_state sfx_bgzf_decode(sfx_decoder *decoder, sfx_flow *flow) {
    while (flow->in_left > 0) {
        if (!sfx_decoder_start(decoder, &sfx_gzip_codec)) {
            return SFX_FLOW_NO_MEMORY;
        }
        size_t size = sfx_bgzf_size(flow->in, flow->in_left);
        sfx_flow block = {flow->in, size, flow->out, flow->out_left};
        sfx_flow_state state = sfx_decoder_run(decoder, &block);
        sfx_flow_leave(flow, flow->in_left - size, block.out_left);
        if (state != SFX_FLOW_ENDED || block.in_left > 0) {
            return state == SFX_FLOW_ENDED || state == SFX_FLOW_OPEN ? SFX_FLOW_DAMAGED : state;
        }
    }
    return SFX_FLOW_OPEN;
}
