/* Finds one needle at a time, by Knuth-Morris-Pratt. A border is a proper prefix that is also a
 * suffix. After a mismatch, the longest border of what has matched still matches, so the text is
 * never read twice. At most 2n comparisons for each needle, and 4 bytes for each of its letters. */
#include "query/index_free/scan/method.h"

SFX_INLINE uint64_t advance(const uint8_t *codes, const uint32_t *borders, uint64_t matched,
                            uint8_t code) {
    while (matched > 0 && codes[matched] != code) {
        matched = borders[matched - 1];
    }
    return matched + (codes[matched] == code);
}

static void fill_borders(const sfx_needle *needle, uint32_t *borders) {
    borders[0] = 0;
    for (uint64_t i = 1; i < needle->length; i++) {
        borders[i] = (uint32_t)advance(needle->codes, borders, borders[i - 1], needle->codes[i]);
    }
}

void sfx_kmp_search(const sfx_needle *needle, const uint32_t *borders, const sfx_piece *piece,
                    uint64_t from) {
    uint64_t matched = 0;
    for (uint64_t at = from; at < piece->size; at++) {
        matched = advance(needle->codes, borders, matched, piece->codes[at]);
        if (matched == needle->length) {
            sfx_piece_hit(piece, needle, at + 1 - matched, 0);
            matched = borders[matched - 1];
        }
    }
}

static uint64_t memory(const sfx_needles *needles) {
    return needles->letters * sizeof(uint32_t);
}

static void prepare(void *tables, const sfx_needles *needles, sfx_job *job) {
    uint32_t *borders = tables;
    for (uint64_t i = 0; i < needles->count && sfx_poll(job); i++) {
        fill_borders(&needles->items[i], borders);
        borders += needles->items[i].length;
    }
}

static void search(const void *tables, const sfx_needles *needles, const sfx_piece *piece) {
    const uint32_t *borders = tables;
    for (uint64_t i = 0; i < needles->count && sfx_poll(piece->job); i++) {
        sfx_kmp_search(&needles->items[i], borders, piece, 0);
        borders += needles->items[i].length;
    }
}

const sfx_method sfx_kmp = {memory, prepare, search};
