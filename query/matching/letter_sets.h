/* A pattern whose letters each stand for a set of codes, and its distance to places in the text. */
#ifndef SFX_QUERY_MATCHING_LETTER_SETS_H
#define SFX_QUERY_MATCHING_LETTER_SETS_H

#include "io/base/list.h"
#include "io/sequence/alphabet.h"
#include "io/text/text.h"
#include "suffice/query.h"

enum { SFX_BASES = 4 };

/* The codes that a letter matches. */
typedef struct {
    uint64_t bits[4];
    uint64_t size;
} sfx_code_set;

typedef struct {
    uint64_t codes; /* of the alphabet */
    sfx_code_set sets[256];
    uint8_t complements[256];
} sfx_letter_sets;

/* Under `degenerate`, the IUPAC codes of DNA and protein match what they stand for. */
void sfx_letter_sets_init(sfx_letter_sets *letters, const sfx_coding *coding, bool degenerate);

SFX_INLINE bool sfx_set_holds(const sfx_code_set *set, uint64_t code) {
    return set->bits[code / 64] >> code % 64 & 1;
}

/* One strand of a pattern. Start from all zeros; it can be set again and again. */
typedef struct {
    const sfx_letter_sets *sets;
    uint64_t length;
    const uint8_t *letters;
    /* Letters may differ only at these offsets, which at first are all. */
    uint64_t loose_begin;
    uint64_t loose_end;
    /* For DNA, a string for each base, packed as the text is, with code 1 where the base matches.
     */
    const uint8_t *planes[SFX_BASES];
    sfx_list memory;
} sfx_matcher;

SFX_MUST_USE bool sfx_matcher_set(sfx_matcher *matcher, sfx_job *job, const sfx_letter_sets *sets,
                                  const char *letters, uint64_t length, sfx_strand strand);
void sfx_matcher_free(sfx_matcher *matcher, sfx_job *job);

SFX_INLINE const sfx_code_set *sfx_matcher_at(const sfx_matcher *matcher, uint64_t offset) {
    return &matcher->sets->sets[matcher->letters[offset]];
}

bool sfx_matchers_equal(const sfx_matcher *a, const sfx_matcher *b);

SFX_INLINE uint64_t sfx_base_mismatches(const sfx_matcher *matcher, const sfx_text *text,
                                        uint64_t position, uint64_t offset, uint64_t count) {
    uint64_t low = sfx_text_word(text, position + offset);
    uint64_t high = low >> 1;
    uint64_t allowed[SFX_BASES];
    for (size_t base = 0; base < SFX_BASES; base++) {
        allowed[base] = sfx_load64_big_endian(matcher->planes[base] + offset / 4) << offset % 4 * 2;
    }
    uint64_t matching = (~high & ((~low & allowed[0]) | (low & allowed[1]))) |
                        (high & ((~low & allowed[2]) | (low & allowed[3])));
    return count - sfx_count_ones(matching & sfx_high_mask(2 * count));
}

/* The mismatches at offsets [begin, end) when the pattern starts at `position`; any number above
 * `most` once there are more. The pattern must end within the text. Terminators are not seen. */
SFX_INLINE uint64_t sfx_mismatches(const sfx_matcher *matcher, const sfx_text *text,
                                   uint64_t position, uint64_t begin, uint64_t end, uint64_t most) {
    enum { BASES_PER_WORD = SFX_WORD_BITS / 2 };
    uint64_t mismatches = 0;
    for (; text->bits == 2 && begin < end && mismatches <= most; begin += BASES_PER_WORD) {
        mismatches += sfx_base_mismatches(matcher, text, position, begin,
                                          sfx_min(BASES_PER_WORD, end - begin));
    }
    for (; begin < end && mismatches <= most; begin++) {
        mismatches +=
            !sfx_set_holds(sfx_matcher_at(matcher, begin), sfx_text_code(text, position + begin));
    }
    return mismatches;
}

#endif
