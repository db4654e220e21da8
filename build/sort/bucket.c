/* A radix sort by key settles most suffixes, and their LCP is where neighbouring keys first
 * differ. A key that meets a terminator is padded with zeros, so its length caps that LCP. */
#include "build/sort/bucket.h"

/* Finishes suffixes with equal padded keys, which are ordered by length and then by position.
 * Returns the last one's length. */
static uint64_t finish_short(const sfx_ties *ties, uint64_t *records, uint64_t count,
                             uint64_t lcp) {
    const sfx_keys *keys = &ties->keys;
    for (uint64_t i = 0; i < count; i++) {
        uint64_t room = sfx_text_room(&ties->text, sfx_record_position(keys, records[i]));
        records[i] = sfx_record_with(keys, records[i], room);
    }
    sfx_sort_words(records, count, 0, &ties->scratch);
    for (uint64_t i = 0; i < count; i++) {
        uint64_t length = sfx_record_lcp(keys, records[i]);
        records[i] = sfx_record_with(keys, records[i], lcp);
        lcp = length;
    }
    return lcp;
}

/* Replaces the sorted keys by LCP values, and marks the ties. */
SFX_HOT static void read_off_lcps(const sfx_ties *ties, uint64_t *records, uint64_t count,
                                  uint64_t whole_shift) {
    const sfx_keys keys = ties->keys;
    /* By the bits in which two records agree. */
    uint16_t lcps[64];
    for (uint64_t bits = 0; bits < SFX_COUNT_OF(lcps); bits++) {
        lcps[bits] =
            (uint16_t)(bits >= 64 - whole_shift
                           ? keys.symbols + SFX_TIED
                           : sfx_min(sfx_text_symbols_in(&ties->text, keys.prefix_bits + bits),
                                     keys.symbols));
    }
    uint64_t before = 0;
    uint64_t most = 0;
    for (uint64_t i = 0; i < count;) {
        uint64_t record = records[i];
        uint64_t lcp = sfx_min(lcps[sfx_leading_zeros((record ^ before) | 1)], most);
        before = record;
        if (__builtin_expect((record >> whole_shift & 1) != 0, 1)) {
            records[i++] = sfx_record_with(&keys, record, lcp);
            most = UINT64_MAX;
            continue;
        }
        uint64_t next = i + 1;
        while (next < count && (records[next] ^ record) >> whole_shift == 0) {
            next++;
        }
        most = finish_short(ties, records + i, next - i, lcp);
        i = next;
    }
}

void sfx_sort_bucket(const sfx_ties *ties, uint64_t *records, uint64_t count) {
    const sfx_keys *keys = &ties->keys;
    uint64_t whole_shift = 63 - (keys->symbols * ties->text.bits - keys->prefix_bits);
    sfx_sort_words(records, count, whole_shift, &ties->scratch);
    read_off_lcps(ties, records, count, whole_shift);
    sfx_break_ties(ties, records, count);
}
