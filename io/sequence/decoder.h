/* One interface to the decompression libraries. A decoder takes one member of a file at a time: a
 * gzip member, a zstd frame, an xz or bzip2 stream. */
#ifndef SFX_IO_DECODER_H
#define SFX_IO_DECODER_H

#include "io/base/job.h"

enum { SFX_LONGEST_MAGIC = 6 };

/* How a member, or a whole file, stands. */
typedef enum {
    SFX_FLOW_OPEN,
    SFX_FLOW_ENDED,
    SFX_FLOW_STRAY,     /* ended, before bytes that are no member */
    SFX_FLOW_CUT_SHORT, /* from here on, a failure */
    SFX_FLOW_WRONG_CHECKSUM,
    SFX_FLOW_DAMAGED,
    SFX_FLOW_UNSUPPORTED,
    SFX_FLOW_NO_MEMORY
} sfx_flow_state;

/* Both sizes are under 2^32. */
typedef struct {
    uint8_t *in;
    size_t in_left;
    uint8_t *out;
    size_t out_left;
} sfx_flow;

typedef struct sfx_decoder sfx_decoder;

typedef struct {
    const char *name;
    uint32_t padding;  /* zeros after a member come in multiples of this */
    bool allows_stray; /* as the format's own tool does */
    size_t state_size;
    /* Readies the state for a member. Before the first, the state is all zeros. */
    bool (*start)(sfx_decoder *decoder);
    /* Goes on until the input is used up, the output is full or the member ends. */
    sfx_flow_state (*run)(void *state, sfx_flow *flow);
    void (*release)(void *state);
} sfx_codec;

extern const sfx_codec sfx_gzip_codec;
extern const sfx_codec sfx_isal_codec; /* under SFX_HAVE_ISAL */
extern const sfx_codec sfx_zstd_codec;
extern const sfx_codec sfx_xz_codec;
extern const sfx_codec sfx_bzip2_codec;

/* Set the first three members, and zero the rest. It must not move once it has started. */
struct sfx_decoder {
    sfx_job *job;
    uint64_t allowance; /* for the one large block that a library asks for: its window */
    bool zlib_only;
    uint64_t wanted; /* the block that was past the allowance */
    const sfx_codec *codec;
    void *state;
};

/* The codec of the member that starts with these bytes, or NULL. */
const sfx_codec *sfx_codec_of(const uint8_t *bytes, size_t size);

/* Whether the bytes are the first few of the codec's magic number. */
bool sfx_codec_is_cut(const sfx_codec *codec, const uint8_t *bytes, size_t size);

/* False for want of memory. */
SFX_MUST_USE bool sfx_decoder_start(sfx_decoder *decoder, const sfx_codec *codec);
sfx_flow_state sfx_decoder_run(sfx_decoder *decoder, sfx_flow *flow);
void sfx_decoder_close(sfx_decoder *decoder);

/* The libraries' allocator. Its first argument is the decoder. */
void *sfx_decoder_alloc(void *decoder, size_t size);
void sfx_decoder_free(void *decoder, void *memory);

/* Moves a flow on to where this much is left of each side. */
static inline void sfx_flow_leave(sfx_flow *flow, size_t in_left, size_t out_left) {
    *flow = (sfx_flow){flow->in + (flow->in_left - in_left), in_left,
                       flow->out + (flow->out_left - out_left), out_left};
}

#endif
