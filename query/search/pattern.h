/* A pattern, packed as the text is, so that the two compare a word at a time. */
#ifndef SFX_QUERY_PATTERN_H
#define SFX_QUERY_PATTERN_H

#include "query/index/index.h"

enum { SFX_SHORT_PATTERN_BYTES = 128 };

/* It may point into itself, so it must not be copied. */
typedef struct {
    uint8_t *bytes;
    uint64_t length;
    bool matchable;
    uint8_t short_bytes[SFX_SHORT_PATTERN_BYTES];
} sfx_pattern;

/* For the reverse strand, packs the reverse complement. Free the pattern even if this fails. */
SFX_MUST_USE bool sfx_pattern_pack(sfx_pattern *pattern, sfx_job *job, const sfx_index *index,
                                   const char *letters, uint64_t length, sfx_strand strand);
void sfx_pattern_free(sfx_pattern *pattern, sfx_job *job);

/* The codes from `offset` on, in the highest bits. */
SFX_INLINE uint64_t sfx_pattern_word(const sfx_pattern *pattern, uint64_t bits, uint64_t offset) {
    return sfx_load64_big_endian(pattern->bytes + offset * bits / 8) << (offset * bits % 8);
}

#endif
