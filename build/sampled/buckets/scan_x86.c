/* The scan's vector kernels. Eight positions take a whole number of bytes, so one shuffle and one
 * shift, the same each time, turn 16 bytes of text into their eight words. AVX2 cannot pack the
 * words that it keeps, so it only filters positions by their first bits. */
#include "build/sampled/buckets/scan.h"

#if defined(__x86_64__)
#include <immintrin.h>

__attribute__((target("avx512f,avx512bw,popcnt"))) uint64_t
sfx_scan_avx512(const sfx_scan *scan, uint64_t start, uint64_t count, uint64_t *entries) {
    uint64_t shuffles[8];
    uint64_t shifts[8];
    uint64_t tails[8]; /* the length and the offset */
    for (uint64_t lane = 0; lane < 8; lane++) {
        uint64_t bit = lane * scan->text->bits;
        shuffles[lane] = UINT64_C(0x0001020304050607) + bit / 8 * UINT64_C(0x0101010101010101);
        shifts[lane] = bit % 8;
        tails[lane] = scan->whole_length | lane;
    }
    __m512i shuffle = _mm512_loadu_si512(shuffles);
    __m512i shift = _mm512_loadu_si512(shifts);
    __m512i tail = _mm512_loadu_si512(tails);
    __m512i mask = _mm512_set1_epi64((int64_t)scan->key_mask);
    __m512i lowest = _mm512_set1_epi64((int64_t)scan->lowest);
    __m512i span = _mm512_set1_epi64((int64_t)scan->span);
    const uint8_t *bytes = sfx_text_address(scan->text, start);
    uint64_t stride = scan->text->bits;
    uint64_t *out = entries;
    for (uint64_t at = 0; at < count; at += 8, bytes += stride) {
        __m512i text = _mm512_broadcast_i32x4(_mm_loadu_si128((const void *)bytes));
        __m512i words = _mm512_sllv_epi64(_mm512_shuffle_epi8(text, shuffle), shift);
        __mmask8 keep = _mm512_cmple_epu64_mask(_mm512_sub_epi64(words, lowest), span);
        __m512i found = _mm512_or_si512(_mm512_and_si512(words, mask), tail);
        _mm512_storeu_si512(out, _mm512_maskz_compress_epi64(keep, found));
        out += __builtin_popcount(keep);
        tail = _mm512_add_epi64(tail, _mm512_set1_epi64(8));
    }
    return (uint64_t)(out - entries);
}

#define AVX2 __attribute__((target("avx2,bmi,bmi2,popcnt")))

enum { LISTED_AT_ONCE = 8 };

/* Sets a bit, in text order, for each position of a step whose first four bases are at most
 * `width` above `lowest`. */
AVX2 SFX_INLINE void filter_bases(const uint8_t *bytes, __m256i lowest, __m256i width,
                                  uint64_t passed[2]) {
    __m256i own = _mm256_loadu_si256((const void *)bytes);
    __m256i next = _mm256_loadu_si256((const void *)(bytes + 1));
    __m256i nibbles = _mm256_setzero_si256();
#pragma GCC unroll 4
    for (int base = 0; base < 4; base++) {
        __m256i high = _mm256_set1_epi8((char)(0xff << 2 * base));
        __m256i first =
            _mm256_or_si256(_mm256_and_si256(high, _mm256_slli_epi16(own, 2 * base)),
                            _mm256_andnot_si256(high, _mm256_srli_epi16(next, 8 - 2 * base)));
        __m256i above = _mm256_sub_epi8(first, lowest);
        __m256i within = _mm256_cmpeq_epi8(_mm256_min_epu8(above, width), above);
        nibbles =
            _mm256_or_si256(nibbles, _mm256_and_si256(within, _mm256_set1_epi8((char)(1 << base))));
    }
    __m256i pairs = _mm256_maddubs_epi16(nibbles, _mm256_set1_epi16(0x1001));
    __m256i packed = _mm256_packus_epi16(pairs, pairs);
    passed[0] = (uint64_t)_mm256_extract_epi64(packed, 0);
    passed[1] = (uint64_t)_mm256_extract_epi64(packed, 2);
}

/* Appends `base` plus the place of each set bit, and returns the list's new end. It writes past
 * that, so that the number of bits seldom decides a branch. */
AVX2 SFX_INLINE uint16_t *list_bits(uint16_t *list, uint64_t base, uint64_t bits) {
    uint16_t *end = list + sfx_count_ones(bits);
    do {
#pragma GCC unroll 8
        for (size_t i = 0; i < LISTED_AT_ONCE; i++) {
            *list++ = (uint16_t)(base + _tzcnt_u64(bits));
            bits &= bits - 1;
        }
    } while (bits != 0);
    return end;
}

/* Both list the offsets that a partition's narrow range does not rule out, and return the end. */
AVX2 SFX_INLINE uint16_t *list_bases(const sfx_scan *scan, const uint8_t *bytes, uint64_t count,
                                     uint16_t *list) {
    __m256i lowest = _mm256_set1_epi8((char)(scan->lowest >> 56));
    __m256i width =
        _mm256_sub_epi8(_mm256_set1_epi8((char)((scan->lowest + scan->span) >> 56)), lowest);
    for (uint64_t at = 0; at < count; at += SFX_SCAN_STEP) {
        uint64_t passed[2];
        filter_bases(bytes + at / 4, lowest, width, passed);
        list = list_bits(list_bits(list, at, passed[0]), at + 64, passed[1]);
    }
    return list;
}

/* Wider codes are filtered on the two bytes in which they begin. */
AVX2 SFX_INLINE uint16_t *list_symbols(const sfx_scan *scan, const uint8_t *bytes, uint64_t bits,
                                       uint64_t count, uint16_t *list) {
    uint16_t pairs[16];
    uint16_t factors[16];
    for (uint64_t lane = 0; lane < 16; lane++) {
        pairs[lane] = (uint16_t)(lane % 8 * bits / 8 * 0x0101 + 1);
        factors[lane] = (uint16_t)(1 << lane * bits % 8);
    }
    __m256i shuffle = _mm256_loadu_si256((const void *)pairs);
    __m256i factor = _mm256_loadu_si256((const void *)factors);
    /* Shifting fills up to seven low bits with zeros. */
    uint64_t least = scan->lowest >> 48 & (bits == 8 ? 0xffff : 0xff80);
    __m256i lowest = _mm256_set1_epi16((int16_t)least);
    __m256i width = _mm256_set1_epi16((int16_t)(((scan->lowest + scan->span) >> 48) - least));
    for (uint64_t at = 0; at < count; at += 64) {
        uint64_t passed = 0;
#pragma GCC unroll 2
        for (uint64_t half = 0; half < 64; half += 32, bytes += 4 * bits) {
            __m256i excess[2];
#pragma GCC unroll 2
            for (uint64_t i = 0; i < 2; i++) {
                __m256i text = _mm256_inserti128_si256(
                    _mm256_castsi128_si256(_mm_loadu_si128((const void *)(bytes + i * bits))),
                    _mm_loadu_si128((const void *)(bytes + (i + 2) * bits)), 1);
                __m256i first = _mm256_mullo_epi16(_mm256_shuffle_epi8(text, shuffle), factor);
                excess[i] = _mm256_subs_epu16(_mm256_sub_epi16(first, lowest), width);
            }
            __m256i within =
                _mm256_cmpeq_epi8(_mm256_packs_epi16(excess[0], excess[1]), _mm256_setzero_si256());
            passed |= (uint64_t)(uint32_t)_mm256_movemask_epi8(within) << half;
        }
        list = list_bits(list, at, passed);
    }
    return list;
}

AVX2 SFX_INLINE uint64_t scan_filtered(const sfx_scan *scan, uint64_t bits, uint64_t start,
                                       uint64_t count, uint64_t *restrict entries) {
    const uint8_t *bytes = sfx_text_address(scan->text, start);
    uint16_t offsets[SFX_SCAN_BLOCK + LISTED_AT_ONCE];
    const uint16_t *last = bits == 2 ? list_bases(scan, bytes, count, offsets)
                                     : list_symbols(scan, bytes, bits, count, offsets);
    uint64_t kept = 0;
    for (const uint16_t *offset = offsets; offset < last; offset++) {
        uint64_t word = sfx_load64_big_endian(bytes + *offset * bits / 8) << *offset * bits % 8;
        entries[kept] = (word & scan->key_mask) | (scan->whole_length + *offset);
        kept += word - scan->lowest <= scan->span;
    }
    return kept;
}

AVX2 uint64_t sfx_scan_avx2(const sfx_scan *scan, uint64_t start, uint64_t count,
                            uint64_t *entries) {
    /* Copies of the loops in which the width is a constant. */
    if (scan->text->bits == 2) {
        return scan_filtered(scan, 2, start, count, entries);
    }
    return scan->text->bits == 8 ? scan_filtered(scan, 8, start, count, entries)
                                 : scan_filtered(scan, 5, start, count, entries);
}
#endif
