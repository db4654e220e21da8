/* The calls into zlib that both gzip decoders, zlib's and ISA-L's, make. */
#ifndef SFX_IO_GZIP_H
#define SFX_IO_GZIP_H

#include "io/sequence/decoder.h"

#include <zlib.h>

/* Starts a stream that is all zeros, or resets one. */
bool sfx_zlib_start(z_stream *stream, sfx_decoder *decoder);

/* `flush` is that of inflate. */
sfx_flow_state sfx_zlib_run(z_stream *stream, sfx_flow *flow, int flush);

#endif
