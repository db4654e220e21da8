/* Finds where letters change between upper and lower case, and records those places. */
#include "io/text/case.h"

#include "io/base/machine.h"

/* Gaps and stop signs have this bit too. They count as lower case, which does not change them. */
#define LOWER_BITS UINT64_C(0x2020202020202020)

enum { BLOCK_WORDS = 16 };

/* How many letters have the case of `same`, which is zeros or all ones. */
SFX_HOT static size_t span_of_case(const uint8_t *letters, size_t count, uint64_t same) {
    size_t at = 0;
    for (uint64_t differing = 0; at + sizeof same * BLOCK_WORDS <= count;
         at += sizeof same * BLOCK_WORDS) {
        for (size_t word = 0; word < BLOCK_WORDS; word++) {
            differing |= sfx_load64(letters + at + sizeof same * word) ^ same;
        }
        if ((differing & LOWER_BITS) != 0) {
            break;
        }
    }
    while (at + sizeof same <= count && ((sfx_load64(letters + at) ^ same) & LOWER_BITS) == 0) {
        at += sizeof same;
    }
    while (at < count && ((letters[at] ^ same) & LOWER_BITS & UINT8_MAX) == 0) {
        at++;
    }
    return at;
}

void sfx_case_table_add(sfx_case_table *table, uint64_t first, const uint8_t *letters,
                        size_t count) {
    for (size_t at = 0;
         (at += span_of_case(letters + at, count - at, 0 - (uint64_t)table->lower)) < count;) {
        sfx_spool_put(&table->changes, first + at);
        table->lower = !table->lower;
    }
}
