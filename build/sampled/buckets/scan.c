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

SFX_INLINE uint64_t scan_plain(const sfx_scan *scan, uint64_t begin, uint64_t end,
                               uint64_t terminator, uint64_t *restrict entries) {
    uint64_t count = 0;
    for (uint64_t position = begin; position < end; position++) {
        count += scan_one(scan, position, terminator - position, entries + count);
    }
    return count;
}

/* Scans positions [begin, end) of the segment that `terminator` ends. */
SFX_INLINE uint64_t scan_segment(const sfx_scan *scan, uint64_t begin, uint64_t end,
                                 uint64_t terminator, uint64_t *entries) {
    uint64_t count = 0;
#if defined(__x86_64__)
    uint64_t first = sfx_round_up(begin, 8);
    uint64_t last = sfx_min(end, terminator + 1 - sfx_min(terminator, scan->key_symbols)) / 8 * 8;
    if (first < last && scan->vector_level != SFX_VECTOR_NONE) {
        count = scan_plain(scan, begin, first, terminator, entries);
        count += scan->vector_level == SFX_VECTOR_AVX512
                     ? sfx_scan_avx512(scan, first, last, entries + count)
                     : sfx_scan_avx2(scan, first, last, entries + count);
        begin = last;
    }
#endif
    return count + scan_plain(scan, begin, end, terminator, entries + count);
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

SFX_HOT uint64_t sfx_scan_block(const sfx_scan *scan, uint64_t start, uint64_t *entries) {
    const sfx_text *text = scan->text;
    uint64_t end = sfx_min(start + SFX_SCAN_BLOCK, text->length);
    if (scan->only != NULL) {
        return scan_marks(scan, start, end, entries);
    }
    uint64_t count = 0;
    for (uint64_t segment = sfx_text_segment(text, start); start < end; segment++) {
        uint64_t terminator = text->ends[segment];
        uint64_t stop = sfx_min(end, terminator + 1);
        count += scan_segment(scan, start, stop, terminator, entries + count);
        start = stop;
    }
    return count;
}
