/* The plain scan for a partition's suffixes, and the choice of a vector kernel in its place. */
#include "build/sampled/buckets/scan.h"

sfx_scan sfx_make_scan(const sfx_text *text, const sfx_keys *keys, const sfx_marks *only,
                       uint64_t first_bucket, uint64_t end_bucket) {
    uint64_t key_bits = keys->symbols * text->bits;
    uint64_t shift = 64 - keys->prefix_bits;
    uint64_t length_shift = sfx_length_shift(keys, text->bits) - keys->prefix_bits;
    sfx_scan scan = {.text = text,
                     .only = only,
                     .vector_level = keys->vector_level,
                     .prefix_bits = keys->prefix_bits,
                     .key_symbols = keys->symbols,
                     .prefix_symbols = sfx_ceil_div(keys->prefix_bits, text->bits),
                     .key_mask = sfx_high_mask(key_bits),
                     .whole_length = sfx_low_mask(keys->length_bits) << length_shift,
                     .lowest = first_bucket << shift,
                     .span = ((end_bucket - first_bucket) << shift) - 1};
    for (uint64_t room = 0; room < keys->symbols; room++) {
        uint64_t length = keys->length_bits == 1 ? 0 : room << length_shift;
        scan.cuts[room] = sfx_high_mask(room * text->bits) | length | (SFX_SCAN_BLOCK - 1);
    }
    scan.cuts[keys->symbols] = UINT64_MAX;
    return scan;
}

/* `room` is at most the key's symbols. */
SFX_INLINE uint64_t entry_at(const sfx_scan *scan, uint64_t position, uint64_t room) {
    uint64_t key = sfx_text_word(scan->text, position) & scan->key_mask;
    return (key | scan->whole_length | position % SFX_SCAN_BLOCK) & scan->cuts[room];
}

/* Writes a position's entry, and returns 1 if it is to be kept. */
SFX_INLINE uint64_t scan_one(const sfx_scan *scan, uint64_t position, uint64_t room,
                             uint64_t *entry) {
    *entry = entry_at(scan, position, room);
    return *entry - scan->lowest <= scan->span;
}

/* Scans a block as if the text had no terminator. */
SFX_INLINE uint64_t scan_through(const sfx_scan *scan, uint64_t start, uint64_t end,
                                 uint64_t *restrict entries) {
    uint64_t count = 0;
#if defined(__x86_64__)
    if (scan->vector_level != SFX_VECTOR_NONE) {
        uint64_t size = (end - start) / SFX_SCAN_STEP * SFX_SCAN_STEP;
        count = (scan->vector_level == SFX_VECTOR_AVX512 ? sfx_scan_avx512 : sfx_scan_avx2)(
            scan, start, size, entries);
        start += size;
    }
#endif
    for (uint64_t position = start; position < end; position++) {
        count += scan_one(scan, position, scan->key_symbols, entries + count);
    }
    return count;
}

/* The first terminator from `position` on, in the table of them all. */
SFX_INLINE const uint64_t *next_terminator(const sfx_text *text, uint64_t position) {
    return text->ends + sfx_text_segment(text, position);
}

/* Cuts the entries' keys at their terminators, and drops those whose bucket that may change. */
SFX_INLINE uint64_t cut_keys(const sfx_scan *scan, uint64_t start, uint64_t end,
                             uint64_t *restrict entries, uint64_t count) {
    enum { RAMP = 32 };
    uint8_t ramp[RAMP];
    uint8_t most = (uint8_t)scan->key_symbols;
    for (uint32_t i = 0; i < RAMP; i++) {
        uint8_t room = (uint8_t)(RAMP - 1 - i);
        ramp[i] = room < most ? room : most;
    }
    /* Terminators go backwards, so that a position is left with the room up to the nearest. */
    uint8_t padded[RAMP + SFX_SCAN_BLOCK + RAMP];
    uint8_t *rooms = padded + RAMP;
    memset(rooms, (int)scan->key_symbols, SFX_SCAN_BLOCK);
    const uint64_t *first = next_terminator(scan->text, start);
    const uint64_t *last = next_terminator(scan->text, end - 1);
    last += *last < end + RAMP;
    for (; last != first; last--) {
        memcpy(rooms + (last[-1] - start) + 1 - RAMP, ramp, RAMP);
    }
    uint64_t kept = 0;
    for (uint64_t i = 0, least = scan->prefix_symbols; i < count; i++) {
        uint64_t room = rooms[entries[i] % SFX_SCAN_BLOCK];
        entries[kept] = entries[i] & scan->cuts[room];
        kept += room >= least;
    }
    return kept;
}

/* Of the positions from `begin` to a terminator, the first that has it within a bucket's prefix. */
SFX_INLINE uint64_t first_cut_prefix(const sfx_scan *scan, uint64_t begin, uint64_t terminator) {
    return terminator + 1 - sfx_min(terminator + 1 - begin, scan->prefix_symbols);
}

/* Scans the positions that cut_keys drops. */
SFX_INLINE uint64_t scan_cut_prefixes(const sfx_scan *scan, uint64_t begin, uint64_t end,
                                      uint64_t *restrict entries) {
    uint64_t count = 0;
    for (const uint64_t *last = next_terminator(scan->text, begin); begin < end;
         begin = *last++ + 1) {
        for (uint64_t position = first_cut_prefix(scan, begin, *last);
             position < sfx_min(*last + 1, end); position++) {
            count += scan_one(scan, position, *last - position, entries + count);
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

SFX_HOT uint64_t sfx_scan_block(const sfx_scan *scan, uint64_t start, uint64_t *entries) {
    uint64_t end = sfx_min(start + SFX_SCAN_BLOCK, scan->text->length);
    if (scan->only != NULL) {
        return scan_marks(scan, start, end, entries);
    }
    uint64_t count = scan_through(scan, start, end, entries);
    if (*next_terminator(scan->text, start) >= end + scan->key_symbols) {
        return count;
    }
    count = cut_keys(scan, start, end, entries, count);
    return count + scan_cut_prefixes(scan, start, end, entries + count);
}

/* Counts positions as if the text had no terminator. */
SFX_INLINE void count_through(const sfx_text text, uint64_t position, uint64_t end, uint64_t shift,
                              uint64_t *restrict counts) {
    enum { PER_WORD = 4 };
    for (; position + PER_WORD <= end; position += PER_WORD) {
        uint64_t word = sfx_text_word(&text, position);
        for (uint64_t i = 0; i < PER_WORD; i++, word <<= text.bits) {
            counts[word >> shift]++;
        }
    }
    for (; position < end; position++) {
        counts[sfx_text_word(&text, position) >> shift]++;
    }
}

SFX_HOT void sfx_count_block(const sfx_scan *scan, uint64_t start, uint64_t *counts) {
    uint64_t end = sfx_min(start + SFX_SCAN_BLOCK, scan->text->length);
    uint64_t shift = 64 - scan->prefix_bits;
    if (scan->only != NULL) {
        uint64_t entries[SFX_SCAN_ROOM];
        for (uint64_t i = 0, found = scan_marks(scan, start, end, entries); i < found; i++) {
            counts[entries[i] >> shift]++;
        }
        return;
    }
    for (const uint64_t *last = next_terminator(scan->text, start); start < end;
         start = *last++ + 1) {
        uint64_t position = first_cut_prefix(scan, start, *last);
        count_through(*scan->text, start, sfx_min(position, end), shift, counts);
        for (; position < sfx_min(*last + 1, end); position++) {
            counts[entry_at(scan, position, *last - position) >> shift]++;
        }
    }
}
