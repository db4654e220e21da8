/* The plain scan for a partition's suffixes, and the choice of a vector kernel in its place. */
#include "build/sampled/buckets/scan.h"

sfx_scan sfx_make_scan(const sfx_text *text, const sfx_keys *keys, const sfx_marks *only,
                       uint64_t first_bucket, uint64_t end_bucket) {
    uint64_t key_bits = keys->symbols * text->bits;
    uint64_t shift = 64 - keys->prefix_bits;
    return (sfx_scan){.text = text,
                      .only = only,
                      .vector_level = keys->vector_level,
                      .key_symbols = keys->symbols,
                      .prefix_symbols = sfx_ceil_div(keys->prefix_bits, text->bits),
                      .key_mask = sfx_high_mask(key_bits),
                      .whole_bit = UINT64_C(1) << (63 - key_bits),
                      .lowest = first_bucket << shift,
                      .span = ((end_bucket - first_bucket) << shift) - 1};
}

/* Writes the entry of a position with `room` symbols, and returns 1 if it is to be kept. */
SFX_INLINE uint64_t scan_one(const sfx_scan *scan, uint64_t position, uint64_t room,
                             uint64_t *entry) {
    uint64_t word = sfx_text_word(scan->text, position);
    uint64_t key = room >= scan->key_symbols ? (word & scan->key_mask) | scan->whole_bit
                                             : word & sfx_high_mask(room * scan->text->bits);
    *entry = key | position % SFX_SCAN_BLOCK;
    return key - scan->lowest <= scan->span;
}

/* Scans positions [begin, end) as if the text had no terminator. */
SFX_INLINE uint64_t scan_through(const sfx_scan *scan, uint64_t begin, uint64_t end,
                                 uint64_t *restrict entries) {
    uint64_t count = 0;
#if defined(__x86_64__)
    if (scan->vector_level != SFX_VECTOR_NONE) {
        count = scan->vector_level == SFX_VECTOR_AVX512
                    ? sfx_scan_avx512(scan, begin, end / 8 * 8, entries)
                    : sfx_scan_avx2(scan, begin, end / 8 * 8, entries);
        begin = end / 8 * 8;
    }
#endif
    for (uint64_t position = begin; position < end; position++) {
        count += scan_one(scan, position, scan->key_symbols, entries + count);
    }
    return count;
}

/* Cuts the entries' keys at their terminators, and drops those whose bucket that may change. */
SFX_INLINE uint64_t cut_keys(const sfx_scan *scan, uint64_t start, uint64_t *restrict entries,
                             uint64_t count) {
    const sfx_text text = *scan->text;
    uint64_t kept = 0;
    for (uint64_t i = 0; i < count; i++) {
        uint64_t entry = entries[i];
        uint64_t room = sfx_text_room_for(&text, start + entry % SFX_SCAN_BLOCK, scan->key_symbols);
        entries[kept] = entry & sfx_choose(room == scan->key_symbols, UINT64_MAX,
                                           sfx_high_mask(room * text.bits) | (SFX_SCAN_BLOCK - 1));
        kept += room >= scan->prefix_symbols;
    }
    return kept;
}

/* Scans the positions of [begin, end) that have a terminator within their bucket's prefix. */
SFX_INLINE uint64_t scan_last_symbols(const sfx_scan *scan, uint64_t begin, uint64_t end,
                                      uint64_t *restrict entries) {
    uint64_t count = 0;
    for (const uint64_t *terminator = scan->text->ends + sfx_text_segment(scan->text, begin);
         begin < end; begin = *terminator++ + 1) {
        uint64_t last = *terminator;
        for (uint64_t position = last + 1 - sfx_min(last + 1 - begin, scan->prefix_symbols);
             position < sfx_min(last + 1, end); position++) {
            count += scan_one(scan, position, last - position, entries + count);
        }
    }
    return count;
}

SFX_INLINE uint64_t scan_marks(const sfx_scan *scan, uint64_t start, uint64_t end,
                               uint64_t *restrict entries) {
    uint64_t positions[SFX_SCAN_BLOCK];
    uint64_t marks = sfx_marks_list(scan->only, start, end, positions);
    uint64_t count = 0;
    for (uint64_t i = 0; i < marks; i++) {
        uint64_t room = sfx_text_room_for(scan->text, positions[i], scan->key_symbols);
        count += scan_one(scan, positions[i], room, entries + count);
    }
    return count;
}

SFX_HOT uint64_t sfx_scan_block(const sfx_scan *given, uint64_t start, uint64_t *entries) {
    const sfx_scan scan = *given;
    uint64_t end = sfx_min(start + SFX_SCAN_BLOCK, scan.text->length);
    if (scan.only != NULL) {
        return scan_marks(&scan, start, end, entries);
    }
    uint64_t count = scan_through(&scan, start, end, entries);
    if (start + sfx_text_room(scan.text, start) >= end + scan.key_symbols) {
        return count;
    }
    count = cut_keys(&scan, start, entries, count);
    return count + scan_last_symbols(&scan, start, end, entries + count);
}
