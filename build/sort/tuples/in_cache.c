/* Wide records are costly to move. So a run that fits the cache is sorted as single words, each a
 * piece of the key above the record's place, and then moved once. Runs that the piece leaves equal
 * go round again. */
#include "build/sort/tuples/in_cache.h"

#include "build/sort/words/words.h"

enum { PIECE_BITS = 30, SPLIT_BITS = 6, FEW = 8 };
_Static_assert(SFX_RECORD_PARTS == 1 << SPLIT_BITS, "a split takes whole bits");

SFX_INLINE uint64_t piece_of(const sfx_record_sort *how, const uint64_t *record, uint64_t bit,
                             uint64_t width) {
    return sfx_record_bits(record, how->words, bit) >> (64 - width);
}

/* The first bit from `bit` on in which some records differ, given that none differ before it. */
SFX_INLINE uint64_t first_varying_bit(const sfx_record_sort *how, const uint64_t *records,
                                      uint64_t count, uint64_t bit) {
    for (uint64_t word = bit / 64; 64 * word < how->key_bits; word++) {
        uint64_t varying = 0;
        for (uint64_t i = 1; i < count; i++) {
            varying |= records[i * how->words + word] ^ records[word];
        }
        if (varying != 0) {
            return 64 * word + sfx_leading_zeros(varying);
        }
    }
    return how->key_bits;
}

SFX_INLINE void sort_by_piece(const sfx_record_sort *how, uint64_t *records, uint64_t count,
                              uint64_t bit, uint64_t width) {
    uint64_t words = how->words;
    uint64_t *keys = how->scratch;
    uint64_t *spare = keys + how->cached;
    for (uint64_t i = 0; i < count; i++) {
        keys[i] = piece_of(how, records + i * words, bit, width) << 32 | i;
    }
    sfx_sort_words(keys, count, 32, &(sfx_scratch){spare, how->cached, how->vector_level});
    for (uint64_t i = 0; i < count; i++) {
        sfx_copy_record(spare + i * words, records + (uint32_t)keys[i] * words, words);
    }
    memcpy(records, spare, count * words * sizeof *records);
}

SFX_INLINE void split_by_piece(const sfx_record_sort *how, uint64_t *records, uint64_t count,
                               uint64_t bit, uint64_t width, uint64_t *ends) {
    uint64_t words = how->words;
    uint64_t next[SFX_RECORD_PARTS];
    memset(ends, 0, sizeof next);
    for (uint64_t i = 0; i < count; i++) {
        ends[piece_of(how, records + i * words, bit, width)]++;
    }
    for (uint64_t part = 0, start = 0; part < SFX_RECORD_PARTS; part++) {
        next[part] = start;
        start = ends[part] += start;
    }
    for (uint64_t unplaced = count; unplaced > 0;) {
        for (uint64_t part = 0; part < SFX_RECORD_PARTS; part++) {
            for (uint64_t i = next[part]; i < ends[part]; i++, unplaced--) {
                uint64_t *here = records + i * words;
                uint64_t *home = records + next[piece_of(how, here, bit, width)]++ * words;
                uint64_t held[2][SFX_MAX_WORDS];
                sfx_copy_record(held[0], here, words);
                sfx_copy_record(held[1], home, words);
                sfx_copy_record(here, held[1], words);
                sfx_copy_record(home, held[0], words);
            }
        }
    }
}

SFX_INLINE void sort_few(uint64_t words, uint64_t *records, uint64_t count) {
    for (uint64_t i = 1; i < count; i++) {
        uint64_t held[SFX_MAX_WORDS];
        uint64_t *at = records + i * words;
        sfx_copy_record(held, at, words);
        for (; at > records && sfx_record_less(words, held, at - words); at -= words) {
            sfx_copy_record(at, at - words, words);
        }
        sfx_copy_record(at, held, words);
    }
}

static void sort_from(const sfx_record_sort *how, uint64_t *records, uint64_t count, uint64_t bit);

SFX_INLINE void sort_of_width(uint64_t words, const sfx_record_sort *given, uint64_t *records,
                              uint64_t count, uint64_t bit) {
    sfx_record_sort how = *given;
    how.words = words;
    bit = first_varying_bit(&how, records, count, bit);
    if (bit >= how.key_bits) {
        return;
    }
    uint64_t width = sfx_min(how.key_bits - bit, PIECE_BITS);
    sort_by_piece(&how, records, count, bit, width);
    for (uint64_t first = 0, next = 1; first < count && bit + width < how.key_bits;
         first = next++) {
        uint64_t piece = piece_of(&how, records + first * words, bit, width);
        while (next < count && piece_of(&how, records + next * words, bit, width) == piece) {
            next++;
        }
        if (next - first > FEW) {
            sort_from(given, records + first * words, next - first, bit + width);
        } else {
            sort_few(words, records + first * words, next - first);
        }
    }
}

SFX_HOT static void sort_from(const sfx_record_sort *how, uint64_t *records, uint64_t count,
                              uint64_t bit) {
    if (how->words == 2) {
        sort_of_width(2, how, records, count, bit);
    } else {
        sort_of_width(how->words, how, records, count, bit);
    }
}

void sfx_sort_records(uint64_t *records, uint64_t count, const sfx_record_sort *how) {
    if (how->words == 1) {
        sfx_sort_words(records, count, 64 - how->key_bits,
                       &(sfx_scratch){how->scratch, 2 * how->cached, how->vector_level});
    } else if (count > 1) {
        sort_from(how, records, count, 0);
    }
}

SFX_HOT bool sfx_split_records(uint64_t *records, uint64_t count, const sfx_record_sort *given,
                               uint64_t *ends) {
    const sfx_record_sort how = *given;
    uint64_t bit = first_varying_bit(&how, records, count, 0);
    if (bit < how.key_bits) {
        split_by_piece(&how, records, count, bit, sfx_min(how.key_bits - bit, SPLIT_BITS), ends);
    }
    return bit < how.key_bits;
}
