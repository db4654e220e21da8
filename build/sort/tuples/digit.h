/* The first two digits of the radix sort: which disk partition a record goes to, and which bucket
 * of that. Both follow from where one of its words falls in a range. */
#ifndef SFX_BUILD_TUPLES_DIGIT_H
#define SFX_BUILD_TUPLES_DIGIT_H

#include "build/sort/tuples/fields.h"

enum { SFX_MAX_PARTS = 4096, SFX_MAX_BUCKETS = 1024 };

/* The least and the greatest of some records. */
typedef struct {
    uint64_t lowest[SFX_MAX_WORDS];
    uint64_t highest[SFX_MAX_WORDS];
} sfx_bounds;

/* Evens out skewed keys. The range is cut into 2^bits cells, and `below` has the share of the
 * records that come before each cell and before the end, in 2^-32ths. */
typedef struct {
    const uint32_t *below; /* NULL for keys that are even */
    uint64_t bits;
} sfx_spread;

typedef struct {
    uint64_t parts;
    uint64_t buckets; /* in each part */
    uint64_t word;    /* the first that varies */
    uint64_t mask;    /* of its bits that count */
    uint64_t lowest[SFX_MAX_WORDS];
    uint64_t highest;
    uint64_t shift;
    uint32_t last_offset;
    uint32_t scale;
    uint64_t has_strays; /* records outside the bounds, which go to the first bucket or the last */
    sfx_spread spread;
} sfx_digit;

/* Without parts or buckets yet. With 2 parts or more, the bounds never share one. */
sfx_digit sfx_make_digit(const sfx_bounds *bounds, uint64_t words);

/* Each writes one number for each record. */
void sfx_find_parts(const sfx_digit *digit, const sfx_batch *records, uint16_t *parts);
void sfx_find_buckets(const sfx_digit *digit, const sfx_batch *records, uint16_t *buckets);

/* The part of one record, of which only the first word counts. */
uint64_t sfx_part_of_word(const sfx_digit *digit, uint64_t word);

#endif
