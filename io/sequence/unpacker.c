/* Starts a decoder for each member of a compressed file, and judges what follows the last. */
#include "io/sequence/unpacker.h"

#include "io/sequence/bgzf.h"

bool sfx_unpacker_open(sfx_unpacker *unpacker, sfx_job *job, const char *path,
                       const sfx_reading *reading) {
    *unpacker = (sfx_unpacker){.decoder = {.job = job,
                                           .allowance = reading->decoder_memory != 0
                                                            ? reading->decoder_memory
                                                            : UINT64_MAX,
                                           .zlib_only = reading->vector_level == SFX_VECTOR_NONE}};
    sfx_stored *stored = &unpacker->stored;
    if (!sfx_stored_open(stored, job, path,
                         reading->buffer_size != 0 ? reading->buffer_size : SFX_READ_BUFFER)) {
        return false;
    }
    stored->prompt = reading->prompt && stored->size == 0;
    if (!reading->raw) {
        sfx_stored_have_line(stored, SFX_LONGEST_MAGIC);
        unpacker->status.codec = sfx_codec_of(stored->next, stored->left);
    }
    return sfx_ok(job);
}

void sfx_unpacker_close(sfx_unpacker *unpacker) {
    sfx_decoder_close(&unpacker->decoder);
    sfx_stored_close(&unpacker->stored);
}

static uint64_t skip_zeros(sfx_stored *stored) {
    uint64_t zeros = 0;
    for (; sfx_stored_have(stored, 1) && *stored->next == 0; zeros++) {
        sfx_stored_skip(stored, 1);
    }
    return zeros;
}

/* How the file ends, given that no member comes next. */
static sfx_flow_state ending(const sfx_unpacker *unpacker) {
    const sfx_stored *stored = &unpacker->stored;
    const sfx_codec *codec = unpacker->status.codec;
    if (unpacker->block_end != 0 && unpacker->has_text) {
        return stored->left < SFX_BGZF_HEADER_SIZE ? SFX_FLOW_CUT_SHORT : SFX_FLOW_DAMAGED;
    }
    if (stored->left == 0) {
        return SFX_FLOW_ENDED;
    }
    if (sfx_codec_is_cut(codec, stored->next, stored->left)) {
        return SFX_FLOW_CUT_SHORT;
    }
    return codec->allows_stray ? SFX_FLOW_STRAY : SFX_FLOW_DAMAGED;
}

static sfx_flow_state start_member(sfx_unpacker *unpacker) {
    sfx_stored *stored = &unpacker->stored;
    if (skip_zeros(stored) % unpacker->status.codec->padding != 0) {
        return stored->left == 0 ? SFX_FLOW_CUT_SHORT : SFX_FLOW_DAMAGED;
    }
    sfx_stored_have(stored, SFX_BGZF_HEADER_SIZE);
    const sfx_codec *codec = sfx_codec_of(stored->next, stored->left);
    if (codec == NULL) {
        return ending(unpacker);
    }
    size_t block = sfx_bgzf_size(stored->next, stored->left);
    unpacker->block_end = block == 0 ? 0 : sfx_stored_offset(stored) + block;
    unpacker->has_text = false;
    unpacker->in_member = true;
    unpacker->status.codec = codec;
    return sfx_decoder_start(&unpacker->decoder, codec) ? SFX_FLOW_OPEN : SFX_FLOW_NO_MEMORY;
}

static sfx_flow_state decode(sfx_unpacker *unpacker, sfx_flow *flow) {
    sfx_stored *stored = &unpacker->stored;
    size_t room = flow->out_left;
    sfx_stored_have(stored, 1);
    flow->in = stored->next;
    flow->in_left = stored->left;
    sfx_flow_state state = sfx_decoder_run(&unpacker->decoder, flow);
    size_t taken = stored->left - flow->in_left;
    sfx_stored_skip(stored, taken);
    unpacker->has_text = unpacker->has_text || flow->out_left < room;
    if (state == SFX_FLOW_ENDED) {
        unpacker->in_member = false;
        bool as_stated =
            unpacker->block_end == 0 || unpacker->block_end == sfx_stored_offset(stored);
        return as_stated ? SFX_FLOW_OPEN : SFX_FLOW_DAMAGED;
    }
    if (state == SFX_FLOW_OPEN && taken == 0 && flow->out_left == room) {
        return stored->left == 0 ? SFX_FLOW_CUT_SHORT : SFX_FLOW_DAMAGED;
    }
    return state;
}

size_t sfx_unpack(sfx_unpacker *unpacker, uint8_t *out, size_t size) {
    sfx_unpack_status *status = &unpacker->status;
    sfx_flow flow = {.out = out, .out_left = size};
    if (status->codec == NULL) {
        flow.out_left -= sfx_stored_read(&unpacker->stored, out, size);
        status->state = flow.out_left < size ? SFX_FLOW_OPEN : SFX_FLOW_ENDED;
    } else {
        status->state = unpacker->in_member ? decode(unpacker, &flow) : start_member(unpacker);
    }
    status->consumed = sfx_stored_offset(&unpacker->stored);
    status->wanted = unpacker->decoder.wanted;
    return size - flow.out_left;
}

size_t sfx_unpacker_skip_piece(sfx_unpacker *unpacker) {
    sfx_unpack_status *status = &unpacker->status;
    size_t size = sfx_min(SFX_DIGEST_PIECE, unpacker->stored.size - status->consumed);
    status->consumed += size;
    status->state = status->consumed < unpacker->stored.size ? SFX_FLOW_OPEN : SFX_FLOW_ENDED;
    return size;
}

static size_t next_block_size(sfx_unpacker *unpacker) {
    sfx_stored *stored = &unpacker->stored;
    if (unpacker->in_member || unpacker->status.codec != &sfx_gzip_codec) {
        return 0;
    }
    sfx_stored_have(stored, SFX_BGZF_HEADER_SIZE);
    return sfx_bgzf_size(stored->next, stored->left);
}

bool sfx_unpacker_at_block(sfx_unpacker *unpacker) {
    return next_block_size(unpacker) > 0;
}

size_t sfx_unpacker_take_blocks(sfx_unpacker *unpacker, uint8_t *blocks, size_t size) {
    sfx_stored *stored = &unpacker->stored;
    size_t taken = 0;
    size_t room = size;
    for (size_t block; (block = next_block_size(unpacker)) > 0 && block <= size - taken &&
                       sfx_stored_have(stored, block);) {
        size_t text = sfx_bgzf_text_size(stored->next, block);
        if (text > room) {
            break;
        }
        taken += sfx_stored_read(stored, blocks + taken, block);
        room -= text;
        unpacker->has_text = text > 0;
        unpacker->block_end = unpacker->status.consumed = sfx_stored_offset(stored);
    }
    return taken;
}
