/* What a scan looks for. A needle is one strand of a pattern, encoded as the text is. */
#ifndef SFX_QUERY_SCAN_NEEDLES_H
#define SFX_QUERY_SCAN_NEEDLES_H

#include "query/index_free/stream/stream.h"
#include "query/matching/letter_sets.h"

/* This many bytes can be read past a needle's codes, and past those of the text. */
enum { SFX_SCAN_PADDING = 8 };

typedef struct {
    /* In an inexact search the needle's letters follow its codes, and a letter without a code gets
     * one that never occurs in the text. */
    const uint8_t *codes;
    uint32_t length;
    uint32_t label; /* 2 * its pattern's number, plus 1 for the reverse strand */
} sfx_needle;

/* Some or all of the needles of a search. */
typedef struct {
    sfx_needle *items;
    uint64_t count;
    uint64_t letters;
    uint64_t longest;
    uint64_t codes;              /* of the alphabet; the next code, if any, is unmatchable */
    const sfx_letter_sets *sets; /* NULL in an exact search */
    uint64_t mismatches;
} sfx_needles;

/* Leaves out needles that cannot hit, and a reverse strand that equals the forward one. Free the
 * needles even if this fails. */
SFX_MUST_USE bool sfx_needles_make(sfx_needles *needles, sfx_stream *stream,
                                   const sfx_string *patterns, uint64_t count,
                                   const sfx_match_options *options);
void sfx_needles_free(sfx_needles *needles, sfx_job *job);

/* A view of those from `begin` to `end`. */
sfx_needles sfx_needles_part(const sfx_needles *needles, uint64_t begin, uint64_t end);

/* The number of codes that the text can hold. */
static inline uint64_t sfx_text_codes(const sfx_needles *needles) {
    return sfx_min(needles->codes + 1, 256);
}

SFX_INLINE bool sfx_needle_allows(const sfx_needles *needles, const sfx_needle *needle,
                                  uint64_t offset, uint64_t code) {
    return needles->sets == NULL
               ? needle->codes[offset] == code
               : sfx_set_holds(&needles->sets->sets[needle->codes[needle->length + offset]], code);
}

#endif
