/* The faster decoder of gzip input, by ISA-L. zlib still reads each member's header, which may end
 * in any buffer, so that both decoders take the same ones. */
#include "io/sequence/decoders/gzip.h"

#if defined(SFX_HAVE_ISAL)
#include <isa-l/igzip_lib.h>

/* In zlib's data_type: it has stopped before a block. */
enum { BEFORE_BLOCK = 128 };

typedef struct {
    z_stream header;
    bool in_body;
    struct inflate_state body;
} member;

static bool start(sfx_decoder *decoder) {
    member *self = decoder->state;
    self->in_body = false;
    isal_inflate_init(&self->body);
    self->body.crc_flag = ISAL_GZIP_NO_HDR_VER;
    return sfx_zlib_start(&self->header, decoder);
}

static sfx_flow_state run_body(struct inflate_state *body, sfx_flow *flow) {
    body->next_in = flow->in;
    body->avail_in = (uint32_t)flow->in_left;
    body->next_out = flow->out;
    body->avail_out = (uint32_t)flow->out_left;
    int status = isal_inflate(body);
    if (status != ISAL_DECOMP_OK && status != ISAL_INCORRECT_CHECKSUM) {
        return SFX_FLOW_DAMAGED; /* after which its count of the input can be negative */
    }
    sfx_flow_leave(flow, body->avail_in, body->avail_out);
    if (status == ISAL_INCORRECT_CHECKSUM) {
        return SFX_FLOW_WRONG_CHECKSUM;
    }
    return body->block_state == ISAL_BLOCK_FINISH ? SFX_FLOW_ENDED : SFX_FLOW_OPEN;
}

static sfx_flow_state run(void *state, sfx_flow *flow) {
    member *self = state;
    if (!self->in_body) {
        sfx_flow_state header = sfx_zlib_run(&self->header, flow, Z_BLOCK);
        self->in_body = header == SFX_FLOW_OPEN && (self->header.data_type & BEFORE_BLOCK) != 0;
        if (!self->in_body) {
            return header;
        }
    }
    return run_body(&self->body, flow);
}

static void release(void *state) {
    inflateEnd(&((member *)state)->header);
}

const sfx_codec sfx_isal_codec = {
    .state_size = sizeof(member), .start = start, .run = run, .release = release};
#endif
