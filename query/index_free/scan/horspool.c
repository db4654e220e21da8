/* Finds one needle at a time, by Horspool's method: a window skips ahead to where its end next
 * occurs in the needle. One base would tell little, so the end is a hashed q-gram. A needle of m
 * letters takes about n / m steps. Periodic text would take n * m comparisons, so once they come to
 * a few for each letter, Knuth-Morris-Pratt finishes the piece. */
#include "query/index_free/scan/method.h"

enum { HASH_BITS = 12, MOST_STRIDE = UINT8_MAX, DNA_GRAM = 7, OTHER_GRAM = 3 };
/* Comparing so many letters takes constant time, and is not counted. */
enum { UNCOUNTED = 32, COMPARISONS_A_LETTER = 8 };

/* One needle's shifts. The Knuth-Morris-Pratt borders of all needles follow the last table. */
typedef struct {
    uint8_t shortfall[1 << HASH_BITS]; /* for each q-gram, the stride minus its shift */
    uint64_t gram;
    uint64_t stride;
    uint64_t shift_after_last; /* when the gram is the needle's own last */
} shifts;

static uint64_t gram_for(const sfx_needles *needles, uint64_t length) {
    return sfx_min(length / 2 + 1, needles->codes == SFX_BASES ? DNA_GRAM : OTHER_GRAM);
}

uint64_t sfx_horspool_stride(const sfx_needles *needles, uint64_t length) {
    return sfx_min(length - gram_for(needles, length) + 1, MOST_STRIDE);
}

SFX_INLINE uint64_t hash_of(const uint8_t *codes, uint64_t gram) {
    return (sfx_load64(codes) & sfx_low_mask(8 * gram)) * UINT64_C(0x9E3779B97F4A7C15) >>
           (64 - HASH_BITS);
}

static uint64_t memory(const sfx_needles *needles) {
    return needles->count * sizeof(shifts) + needles->letters * sizeof(uint32_t);
}

static void fill_shifts(shifts *table, const sfx_needles *needles, const sfx_needle *needle) {
    table->gram = gram_for(needles, needle->length);
    table->stride = sfx_horspool_stride(needles, needle->length);
    const uint8_t *last = needle->codes + needle->length - table->gram;
    for (uint64_t shift = table->stride; shift-- > 0;) {
        uint8_t *shortfall = &table->shortfall[hash_of(last - shift, table->gram)];
        table->shift_after_last = table->stride - *shortfall;
        *shortfall = (uint8_t)(table->stride - shift);
    }
}

static void prepare(void *tables, const sfx_needles *needles, sfx_job *job) {
    shifts *table = tables;
    for (uint64_t i = 0; i < needles->count; i++) {
        fill_shifts(&table[i], needles, &needles->items[i]);
    }
    sfx_kmp.prepare(table + needles->count, needles, job);
}

/* Returns the start at which it gave up, or else the size of the piece. */
static uint64_t slide(const shifts *table, const sfx_needle *needle, const sfx_piece *piece) {
    uint64_t length = needle->length;
    uint64_t gram = table->gram;
    uint64_t stride = table->stride;
    uint64_t rest = length - sfx_min(length, UNCOUNTED);
    uint64_t starts = piece->size - length + 1;
    const uint8_t *grams = piece->codes + length - gram;
    for (uint64_t start = 0, compared = 0; start < starts;) {
        uint64_t shortfall = table->shortfall[hash_of(grams + start, gram)];
        if (__builtin_expect(shortfall == 0, 1)) {
            start += stride;
            continue;
        }
        const uint8_t *window = piece->codes + start;
        if (shortfall == stride &&
            memcmp(window + rest, needle->codes + rest, length - rest) == 0) {
            compared += rest;
            if (compared > COMPARISONS_A_LETTER * piece->size) {
                return start;
            }
            if (memcmp(window, needle->codes, rest) == 0) {
                sfx_piece_hit(piece, needle, start, 0);
            }
        }
        start += shortfall == stride ? table->shift_after_last : stride - shortfall;
    }
    return piece->size;
}

static void search(const void *tables, const sfx_needles *needles, const sfx_piece *piece) {
    const shifts *table = tables;
    const uint32_t *borders = (const uint32_t *)(table + needles->count);
    for (uint64_t i = 0; i < needles->count && sfx_poll(piece->job); i++) {
        const sfx_needle *needle = &needles->items[i];
        if (needle->length <= piece->size) {
            sfx_kmp_search(needle, borders, piece, slide(&table[i], needle, piece));
        }
        borders += needle->length;
    }
}

const sfx_method sfx_horspool = {memory, prepare, search};
