/* A pattern, packed as the text is, so that the two compare a word at a time. */
#ifndef SFX_QUERY_INDEX_PACKED_PATTERN_H
#define SFX_QUERY_INDEX_PACKED_PATTERN_H

#include "query/indexed/index/index.h"

enum { SFX_SHORT_PATTERN_BYTES = 104 };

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

SFX_INLINE uint64_t sfx_pattern_head(const sfx_pattern *pattern, const sfx_text *text) {
    return sfx_make_head(text, sfx_pattern_word(pattern, text->bits, 0), pattern->length);
}

/* How a suffix compares with a pattern. One that starts with the pattern is not below it. */
typedef struct {
    uint64_t matched;
    bool below;
} sfx_comparison;

/* Compares the suffix at `position` with the pattern, given that `known` symbols agree. */
SFX_INLINE sfx_comparison sfx_pattern_compare(const sfx_pattern *pattern, const sfx_index *index,
                                              uint64_t position, uint64_t known) {
    const sfx_text *text = &index->text;
    uint64_t limit = sfx_min(sfx_index_room(index, position), pattern->length);
    uint64_t matched = sfx_min(known, limit);
    matched += sfx_packed_match(text, text->bytes, position + matched, pattern->bytes, matched,
                                limit - matched);
    if (matched == limit) {
        return (sfx_comparison){matched, matched < pattern->length};
    }
    uint64_t wanted = sfx_pattern_word(pattern, text->bits, matched) >> (64 - text->bits);
    return (sfx_comparison){matched, sfx_text_code(text, position + matched) < wanted};
}

#endif
