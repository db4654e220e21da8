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
    uint64_t highest;
} sfx_code_set;

typedef struct {
    uint64_t codes; /* of the alphabet */
    sfx_code_set sets[256];
    uint8_t complements[256];
} sfx_letter_sets;

/* Under `degenerate`, the IUPAC codes of DNA and protein match what they stand for. */
void sfx_letter_sets_init(sfx_letter_sets *letters, const sfx_coding *coding, bool degenerate);

/* Makes them match in lower case, whatever they do in upper case. */
void sfx_make_lower_case_degenerate(sfx_letter_sets *letters, const sfx_coding *coding);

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

/* The planes of up to a word's letters of DNA. */
typedef struct {
    uint64_t allowed[SFX_BASES];
    uint64_t count;
} sfx_base_word;

enum { SFX_BASES_PER_WORD = SFX_WORD_BITS / 2 };

/* From the offsets [begin, end), or as many of them as fit. */
SFX_INLINE sfx_base_word sfx_base_word_at(const sfx_matcher *matcher, uint64_t begin,
                                          uint64_t end) {
    sfx_base_word word = {.count = sfx_min(SFX_BASES_PER_WORD, end - begin)};
    for (size_t base = 0; base < SFX_BASES; base++) {
        word.allowed[base] = sfx_load64_big_endian(matcher->planes[base] + begin / 4)
                             << begin % 4 * 2;
    }
    return word;
}

SFX_INLINE uint64_t sfx_base_mismatches(const sfx_base_word *word, uint64_t codes) {
    const uint64_t *allowed = word->allowed;
    uint64_t high = codes >> 1;
    uint64_t matching = (~high & ((~codes & allowed[0]) | (codes & allowed[1]))) |
                        (high & ((~codes & allowed[2]) | (codes & allowed[3])));
    return word->count - sfx_count_ones(matching & sfx_high_mask(2 * word->count));
}

/* The mismatches at offsets [begin, end) when the pattern starts at `position`; any number above
 * `most` once there are more. The pattern must end within the text. Terminators are not seen. */
SFX_INLINE uint64_t sfx_mismatches(const sfx_matcher *matcher, const sfx_text *text,
                                   uint64_t position, uint64_t begin, uint64_t end, uint64_t most) {
    uint64_t mismatches = 0;
    for (; text->bits == 2 && begin < end && mismatches <= most; begin += SFX_BASES_PER_WORD) {
        sfx_base_word word = sfx_base_word_at(matcher, begin, end);
        mismatches += sfx_base_mismatches(&word, sfx_text_word(text, position + begin));
    }
    for (; begin < end && mismatches <= most; begin++) {
        mismatches +=
            !sfx_set_holds(sfx_matcher_at(matcher, begin), sfx_text_code(text, position + begin));
    }
    return mismatches;
}

/* Whether the letters at offsets [begin, end) that may not differ all match. */
SFX_INLINE bool sfx_matches_exact_parts(const sfx_matcher *matcher, const sfx_text *text,
                                        uint64_t position, uint64_t begin, uint64_t end) {
    return sfx_mismatches(matcher, text, position, begin, sfx_min(matcher->loose_begin, end), 0) ==
               0 &&
           sfx_mismatches(matcher, text, position, sfx_max(matcher->loose_end, begin), end, 0) == 0;
}

#endif
