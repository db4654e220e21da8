/* A radix sort by key settles most suffixes, and their LCP is where neighbouring keys first
 * differ. A key that meets a terminator is padded with zeros, so its length caps that LCP. */
#include "build/sort/bucket.h"

/* Finishes suffixes with equal padded keys, which are ordered by length and then by position.
 * Returns the last one's length. */
static uint64_t finish_short(const sfx_ties *ties, sfx_group group) {
    const sfx_keys *keys = &ties->keys;
    for (uint64_t i = 0; i < group.count; i++) {
        uint64_t position = sfx_record_position(keys, group.records[i]);
        group.records[i] = sfx_text_room(&ties->text, position) << keys->position_bits | position;
    }
    sfx_sort_words(group.records, group.count, 0, &ties->scratch);
    uint64_t lcp = group.lcp_before;
    for (uint64_t i = 0; i < group.count; i++) {
        uint64_t length = group.records[i] >> keys->position_bits;
        group.records[i] = sfx_finished_record(keys, group.records[i], lcp);
        lcp = length;
    }
    return lcp;
}

SFX_HOT void sfx_sort_bucket(sfx_ties *ties, uint64_t *records, uint64_t count) {
    const sfx_text text = ties->text;
    const sfx_keys keys = ties->keys;
    uint64_t whole_shift = 63 - (keys.symbols * text.bits - keys.prefix_bits);
    sfx_sort_words(records, count, whole_shift, &ties->scratch);

    uint64_t before = 0;
    uint64_t length_before = 0;
    for (uint64_t i = 0, next = 1; i < count; i = next++) {
        uint64_t record = records[i];
        uint64_t agreeing = keys.prefix_bits + sfx_leading_zeros((record ^ before) | 1);
        uint64_t lcp = sfx_min(sfx_text_symbols_in(&text, agreeing), length_before);
        before = record;
        length_before = keys.symbols;
        while (next < count && (records[next] ^ record) >> whole_shift == 0) {
            next++;
        }
        if (__builtin_expect((record >> whole_shift & 1) == 0, 0)) {
            length_before = finish_short(ties, (sfx_group){records + i, next - i, lcp});
        } else if (next - i > 1) {
            sfx_ties_add(ties, (sfx_group){records + i, next - i, lcp});
        } else {
            records[i] = sfx_finished_record(&keys, record, lcp);
        }
    }
    sfx_ties_flush(ties);
}
