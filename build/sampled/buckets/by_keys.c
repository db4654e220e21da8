/* The LCP is where neighbouring keys first differ. A key that meets a terminator is padded with
 * zeros, so its length caps that LCP. */
#include "build/sampled/buckets/by_keys.h"

#include "build/sampled/buckets/giant.h"

enum { BLOCK = 64 };

typedef struct {
    sfx_keys keys;
    uint64_t depth;
    uint64_t length_shift;
    uint64_t whole;   /* the length field of a whole key */
    uint32_t per_bit; /* symbols, in 16 fractional bits */
} key_layout;

SFX_INLINE uint64_t length_field(const key_layout *layout, uint64_t record) {
    return record >> layout->length_shift & layout->whole;
}

SFX_INLINE bool has_short_key(const key_layout *layout, const uint64_t *records, uint64_t count) {
    uint64_t all = UINT64_MAX;
    for (uint64_t i = 0; i < count; i++) {
        all &= records[i];
    }
    return length_field(layout, all) != layout->whole;
}

/* Sorts suffixes with equal short keys by length, and then by position. */
static void order_run(const sfx_ties *ties, const sfx_keys *keys, uint64_t *records,
                      uint64_t count) {
    uint64_t key = sfx_record_lcp(keys, records[0]);
    for (uint64_t i = 0; keys->length_bits == 1 && i < count; i++) {
        uint64_t room = sfx_text_room(&ties->text, sfx_record_position(keys, records[i]));
        records[i] = sfx_record_with(keys, records[i], room);
    }
    sfx_sort_shared(ties, records, count, 0);
    for (uint64_t i = 0; i < count; i++) {
        records[i] = sfx_record_with(keys, records[i], key);
    }
}

/* Whether two neighbours have equal short keys, and may be out of order. The sort mostly keeps the
 * order of the scan, which is right if their lengths are equal. */
SFX_INLINE bool may_be_swapped(const key_layout *layout, const uint64_t *pair) {
    return ((pair[0] ^ pair[1]) >> layout->length_shift == 0) &
           (length_field(layout, pair[0]) != layout->whole) &
           ((layout->whole == 1) | ((int64_t)(pair[1] - pair[0]) < 0));
}

SFX_HOT static void order_short_keys(const sfx_ties *ties, key_layout layout, uint64_t *records,
                                     uint64_t count) {
    for (uint64_t first = 0, end; first + 1 < count; first = end) {
        end = sfx_min(first + BLOCK, count - 1);
        uint64_t doubts = 0;
        if (has_short_key(&layout, records + first, end - first)) {
            for (uint64_t i = first; i < end; i++) {
                doubts += may_be_swapped(&layout, records + i);
            }
        }
        if (doubts == 0) {
            continue;
        }
        while (!may_be_swapped(&layout, records + first)) {
            first++;
        }
        uint64_t key = records[first] >> layout.length_shift;
        for (end = first + 2; end < count && records[end] >> layout.length_shift == key;) {
            end++;
        }
        while (first > 0 && records[first - 1] >> layout.length_shift == key) {
            first--;
        }
        order_run(ties, &layout.keys, records + first, end - first);
    }
}

SFX_INLINE void find_lengths(const sfx_ties *ties, const key_layout *layout, const uint64_t *keyed,
                             uint64_t count, uint32_t *lengths) {
    uint32_t symbols = (uint32_t)layout->keys.symbols;
    for (uint64_t i = 0; i < count; i++) {
        lengths[i] = sfx_min32((uint32_t)length_field(layout, keyed[i]), symbols);
    }
    for (uint64_t i = 0; layout->whole == 1 && i < count; i++) {
        uint64_t position = sfx_record_position(&layout->keys, keyed[i]);
        lengths[i] = lengths[i] == 1 ? symbols : (uint32_t)sfx_text_room(&ties->text, position);
    }
}

/* `keyed` is a copy of the records, after the one before them. No `lengths` means all whole. */
SFX_INLINE void write_lcps(const key_layout *layout, const uint64_t *keyed, const uint32_t *lengths,
                           uint64_t count, uint64_t *restrict records) {
    uint32_t symbols = (uint32_t)layout->keys.symbols;
    for (uint64_t i = 0; i < count; i++) {
        uint64_t difference = keyed[i] ^ keyed[i + 1];
        uint32_t bits = (uint32_t)(layout->keys.prefix_bits + sfx_leading_zeros_to_51(difference));
        uint32_t most = lengths == NULL ? symbols : sfx_min32(lengths[i], lengths[i + 1]);
        uint32_t lcp = sfx_min32(bits * layout->per_bit >> 16, most);
        records[i] = sfx_record_with(&layout->keys, keyed[i + 1],
                                     layout->depth + (lcp == symbols ? lcp + SFX_TIED : lcp));
    }
}

/* Replaces the sorted keys by LCP values, and marks the ties. */
SFX_HOT static void read_off_lcps(const sfx_ties *ties, const void *context, uint64_t *records,
                                  uint64_t count, uint64_t before) {
    const key_layout layout = *(const key_layout *)context;
    uint64_t keyed[BLOCK + 1] = {before};
    for (uint64_t first = 0; first < count; first += BLOCK) {
        uint64_t size = sfx_min(BLOCK, count - first);
        if (size == BLOCK && length_field(&layout, keyed[0]) == layout.whole &&
            !has_short_key(&layout, records + first, BLOCK)) {
            memcpy(keyed + 1, records + first, BLOCK * sizeof *records);
            write_lcps(&layout, keyed, NULL, BLOCK, records + first);
        } else {
            uint32_t lengths[BLOCK + 1];
            memcpy(keyed + 1, records + first, size * sizeof *records);
            find_lengths(ties, &layout, keyed, size + 1, lengths);
            write_lcps(&layout, keyed, lengths, size, records + first);
        }
        keyed[0] = keyed[size];
    }
}

void sfx_sort_by_keys(const sfx_ties *ties, const sfx_keys *keys, uint64_t depth, uint64_t *records,
                      uint64_t count) {
    uint64_t bits = ties->text.bits;
    key_layout layout = {*keys, depth, sfx_length_shift(keys, bits),
                         sfx_low_mask(keys->length_bits), (uint32_t)sfx_ceil_div(1 << 16, bits)};
    sfx_sort_shared(ties, records, count, layout.length_shift);
    order_short_keys(ties, layout, records, count);
    sfx_share_pieces(ties, records, count, read_off_lcps, &layout);
    records[0] = sfx_record_with(keys, records[0], 0);
}
