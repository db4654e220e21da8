/* Packs a pattern's letters, or their reverse complement, into words of codes. */
#include "query/indexed/index/packed_pattern.h"

#include "io/base/memory.h"

/* Bytes after the codes, so that loading a whole word stays in bounds. */
enum { PADDING = 16 };

/* Both packers fill at least 8 bytes past the codes, and are false if a letter is unmatchable. A
 * base's complement has the inverse code. */
SFX_INLINE bool pack_bases(const sfx_coding *coding, const uint8_t *letters, uint64_t length,
                           bool reverse, uint8_t *out) {
    enum { BASES_PER_WORD = 32 };
    uint64_t seen = 0;
    for (uint64_t first = 0; first < length; first += BASES_PER_WORD, out += sizeof(uint64_t)) {
        uint64_t count = sfx_min(BASES_PER_WORD, length - first);
        uint64_t word = 0;
#pragma GCC unroll 8
        for (uint64_t i = first; i < first + count; i++) {
            uint64_t code = coding->code[letters[reverse ? length - 1 - i : i]];
            seen |= code;
            word = 4 * word + code;
        }
        sfx_store64(out, __builtin_bswap64((reverse ? ~word : word) << (64 - 2 * count)));
    }
    sfx_store64(out, 0);
    return seen < SFX_UNMATCHABLE;
}

static bool pack_codes(const sfx_coding *coding, const uint8_t *letters, uint64_t length,
                       uint8_t *out) {
    uint64_t bits = coding->bits;
    uint64_t word = 0;
    uint64_t used = 0;
    for (uint64_t i = 0; i < length; i++) {
        uint64_t code = coding->code[letters[i]];
        if (code == SFX_UNMATCHABLE) {
            return false;
        }
        used += bits;
        word |= code << (64 - used);
        if (used >= SFX_WORD_BITS) {
            sfx_store64(out, __builtin_bswap64(word));
            out += SFX_WORD_BITS / 8;
            word <<= SFX_WORD_BITS;
            used -= SFX_WORD_BITS;
        }
    }
    sfx_store64(out, __builtin_bswap64(word));
    sfx_store64(out + 8, 0);
    return true;
}

bool sfx_pattern_pack(sfx_pattern *pattern, sfx_job *job, const sfx_index *index,
                      const char *letters, uint64_t length, sfx_strand strand) {
    pattern->bytes = NULL;
    pattern->length = length;
    pattern->matchable = false;
    if (length == 0) {
        return sfx_fail(job, SFX_ERROR_INPUT, "a pattern is empty");
    }
    uint64_t size = sfx_ceil_div(length * index->coding.bits, 8) + PADDING;
    pattern->bytes = size <= SFX_SHORT_PATTERN_BYTES ? pattern->short_bytes : sfx_alloc(job, size);
    if (pattern->bytes == NULL) {
        return false;
    }
    const sfx_coding *coding = &index->coding;
    const uint8_t *bytes = (const uint8_t *)letters;
    if (coding->alphabet != SFX_ALPHABET_DNA) {
        pattern->matchable = pack_codes(coding, bytes, length, pattern->bytes);
    } else if (strand == SFX_STRAND_REVERSE) {
        pattern->matchable = pack_bases(coding, bytes, length, true, pattern->bytes);
    } else {
        pattern->matchable = pack_bases(coding, bytes, length, false, pattern->bytes);
    }
    return true;
}

void sfx_pattern_free(sfx_pattern *pattern, sfx_job *job) {
    if (pattern->bytes != pattern->short_bytes) {
        sfx_free(job, pattern->bytes);
    }
    pattern->bytes = NULL;
}
