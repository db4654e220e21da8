/* BGZF is gzip in blocks: members that state their size, and so can be found without decoding and
 * be decoded apart. The last block of a file is empty. */
#ifndef SFX_IO_BGZF_H
#define SFX_IO_BGZF_H

#include "io/sequence/decoder.h"

enum { SFX_BGZF_HEADER_SIZE = 18 };

/* The size of the block that starts with these bytes, or 0 if they start none. */
size_t sfx_bgzf_size(const uint8_t *bytes, size_t size);

/* The size of what a whole block holds. */
size_t sfx_bgzf_text_size(const uint8_t *block, size_t size);

/* Decodes a flow of whole blocks, for whose text there is room. Open means that all were sound. */
sfx_flow_state sfx_bgzf_decode(sfx_decoder *decoder, sfx_flow *flow);

#endif
