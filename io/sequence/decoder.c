/* Knows each compression by its first bytes, and runs its library within the memory allowed. */
#include "io/sequence/decoder.h"

#include "io/base/memory.h"

/* Each byte of a magic number lies between those of `lowest` and `highest`. */
static const struct {
    const sfx_codec *codec;
    size_t size;
    uint8_t lowest[SFX_LONGEST_MAGIC];
    uint8_t highest[SFX_LONGEST_MAGIC];
} magics[] = {
    {&sfx_gzip_codec, 2, {0x1f, 0x8b}, {0x1f, 0x8b}},
    {&sfx_zstd_codec, 4, {0x28, 0xb5, 0x2f, 0xfd}, {0x28, 0xb5, 0x2f, 0xfd}},
    {&sfx_zstd_codec, 4, {0x50, 0x2a, 0x4d, 0x18}, {0x5f, 0x2a, 0x4d, 0x18}}, /* skippable */
    {&sfx_xz_codec, 6, {0xfd, '7', 'z', 'X', 'Z', 0}, {0xfd, '7', 'z', 'X', 'Z', 0}},
    {&sfx_bzip2_codec, 4, {'B', 'Z', 'h', '1'}, {'B', 'Z', 'h', '9'}},
};

static bool agrees(size_t magic, const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) {
        if (bytes[i] < magics[magic].lowest[i] || bytes[i] > magics[magic].highest[i]) {
            return false;
        }
    }
    return true;
}

const sfx_codec *sfx_codec_of(const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < SFX_COUNT_OF(magics); i++) {
        if (size >= magics[i].size && agrees(i, bytes, magics[i].size)) {
            return magics[i].codec;
        }
    }
    return NULL;
}

bool sfx_codec_is_cut(const sfx_codec *codec, const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < SFX_COUNT_OF(magics); i++) {
        if (magics[i].codec == codec && size < magics[i].size && agrees(i, bytes, size)) {
            return true;
        }
    }
    return false;
}

bool sfx_decoder_start(sfx_decoder *decoder, const sfx_codec *codec) {
#if defined(SFX_HAVE_ISAL)
    if (codec == &sfx_gzip_codec && !decoder->zlib_only) {
        codec = &sfx_isal_codec;
    }
#endif
    if (decoder->codec != codec || decoder->state == NULL) {
        sfx_decoder_close(decoder);
        decoder->codec = codec;
        decoder->state = sfx_alloc(decoder->job, codec->state_size);
    }
    return decoder->state != NULL && codec->start(decoder);
}

sfx_flow_state sfx_decoder_run(sfx_decoder *decoder, sfx_flow *flow) {
    return decoder->codec->run(decoder->state, flow);
}

void sfx_decoder_close(sfx_decoder *decoder) {
    if (decoder->state != NULL) {
        decoder->codec->release(decoder->state);
        sfx_free(decoder->job, decoder->state);
        decoder->state = NULL;
    }
}

void *sfx_decoder_alloc(void *decoder, size_t size) {
    sfx_decoder *self = decoder;
    if (size > self->allowance) {
        self->wanted = size;
        return NULL;
    }
    return sfx_alloc(self->job, size);
}

void sfx_decoder_free(void *decoder, void *memory) {
    sfx_free(((sfx_decoder *)decoder)->job, memory);
}
