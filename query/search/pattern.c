#include "query/search/pattern.h"

#include "io/base/memory.h"

enum {
    PADDING = 8,   /* for wide loads */
    COMPLEMENT = 3 /* turns the code of a base into its partner's, by XOR */
};

/* Writes up to 8 bytes past the codes. False if a letter is unmatchable. */
static bool pack_codes(const sfx_coding *coding, const uint8_t *letters, uint64_t length,
                       bool reverse, uint8_t *out) {
    uint64_t bits = coding->bits;
    uint64_t complement = reverse ? COMPLEMENT : 0;
    uint64_t word = 0;
    uint64_t used = 0;
    for (uint64_t i = 0; i < length; i++) {
        uint64_t code = coding->code[letters[reverse ? length - 1 - i : i]];
        if (code == SFX_UNMATCHABLE) {
            return false;
        }
        used += bits;
        word |= (code ^ complement) << (64 - used);
        if (used >= SFX_WORD_BITS) {
            sfx_store64(out, __builtin_bswap64(word));
            out += SFX_WORD_BITS / 8;
            word <<= SFX_WORD_BITS;
            used -= SFX_WORD_BITS;
        }
    }
    sfx_store64(out, __builtin_bswap64(word));
    return true;
}

bool sfx_pattern_pack(sfx_pattern *pattern, sfx_job *job, const sfx_index *index,
                      const char *letters, uint64_t length, sfx_strand strand) {
    *pattern = (sfx_pattern){.length = length};
    if (length == 0) {
        return sfx_fail(job, SFX_ERROR_INPUT, "a pattern is empty");
    }
    uint64_t size = sfx_ceil_div(length * index->coding.bits, 8) + PADDING;
    pattern->bytes = size <= SFX_SHORT_PATTERN_BYTES ? pattern->short_bytes : sfx_alloc(job, size);
    if (pattern->bytes == NULL) {
        return false;
    }
    pattern->matchable = pack_codes(&index->coding, (const uint8_t *)letters, length,
                                    strand == SFX_STRAND_REVERSE, pattern->bytes);
    return true;
}

void sfx_pattern_free(sfx_pattern *pattern, sfx_job *job) {
    if (pattern->bytes != pattern->short_bytes) {
        sfx_free(job, pattern->bytes);
    }
    pattern->bytes = NULL;
}
