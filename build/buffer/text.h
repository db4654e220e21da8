/* Packs a caller's bytes as a text in memory, in the fewest bits that keep their order. */
#ifndef SFX_BUILD_BUFFER_TEXT_H
#define SFX_BUILD_BUFFER_TEXT_H

#include "io/text/text.h"

typedef struct {
    const uint8_t *bytes;
    uint64_t length; /* at least 1 */
    bool terminated; /* each 0 byte is a terminator */
} sfx_buffer;

/* A terminator is added unless the buffer ends in one. Unload the text even if this fails. */
SFX_MUST_USE bool sfx_pack_buffer(sfx_text *text, sfx_facts *facts, sfx_job *job,
                                  const sfx_buffer *buffer, uint32_t threads);

#endif
