/* The scan's vector kernels. Eight positions take a whole number of bytes, so one shuffle and one
 * shift, the same each time, turn 16 bytes of text into their eight words. */
#include "build/sampled/buckets/scan.h"

#if defined(__x86_64__)
#include <immintrin.h>

typedef struct {
    uint64_t shuffles[8];
    uint64_t shifts[8];
    uint64_t tails[8]; /* the whole-key bit and the offset */
} lane_setup;

SFX_INLINE lane_setup set_up_lanes(const sfx_scan *scan, uint64_t begin) {
    lane_setup setup;
    for (uint64_t lane = 0; lane < 8; lane++) {
        uint64_t bit = lane * scan->text->bits;
        setup.shuffles[lane] =
            UINT64_C(0x0001020304050607) + bit / 8 * UINT64_C(0x0101010101010101);
        setup.shifts[lane] = bit % 8;
        setup.tails[lane] = scan->whole_bit | (begin + lane) % SFX_SCAN_BLOCK;
    }
    return setup;
}

__attribute__((target("avx512f,avx512bw,popcnt"))) uint64_t
sfx_scan_avx512(const sfx_scan *scan, uint64_t begin, uint64_t end, uint64_t *entries) {
    lane_setup setup = set_up_lanes(scan, begin);
    __m512i shuffle = _mm512_loadu_si512(setup.shuffles);
    __m512i shift = _mm512_loadu_si512(setup.shifts);
    __m512i tail = _mm512_loadu_si512(setup.tails);
    __m512i mask = _mm512_set1_epi64((int64_t)scan->key_mask);
    __m512i lowest = _mm512_set1_epi64((int64_t)scan->lowest);
    __m512i span = _mm512_set1_epi64((int64_t)scan->span);
    const uint8_t *bytes = sfx_text_address(scan->text, begin);
    uint64_t stride = scan->text->bits;
    uint64_t *out = entries;
    for (uint64_t position = begin; position < end; position += 8, bytes += stride) {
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

/* For each set of four lanes to drop, the 32-bit halves that move the others to the front. */
#define LANE(n) (UINT64_C(0x0000000200000002) * (n) + (UINT64_C(1) << 32))
#define KEEP(a, b, c, d)                                                                           \
    { LANE(a), LANE(b), LANE(c), LANE(d) }
static const _Alignas(32) uint64_t keep_lanes[16][4] = {
    KEEP(0, 1, 2, 3), KEEP(1, 2, 3, 0), KEEP(0, 2, 3, 0), KEEP(2, 3, 0, 0),
    KEEP(0, 1, 3, 0), KEEP(1, 3, 0, 0), KEEP(0, 3, 0, 0), KEEP(3, 0, 0, 0),
    KEEP(0, 1, 2, 0), KEEP(1, 2, 0, 0), KEEP(0, 2, 0, 0), KEEP(2, 0, 0, 0),
    KEEP(0, 1, 0, 0), KEEP(1, 0, 0, 0), KEEP(0, 0, 0, 0), KEEP(0, 0, 0, 0),
};

#define AVX2 __attribute__((target("avx2,bmi,bmi2,popcnt")))

AVX2 static uint64_t scan_words(const sfx_scan *scan, uint64_t begin, uint64_t end,
                                uint64_t *entries) {
    lane_setup setup = set_up_lanes(scan, begin);
    __m256i shuffle[2];
    __m256i shift[2];
    __m256i tail[2];
    memcpy(shuffle, setup.shuffles, sizeof shuffle);
    memcpy(shift, setup.shifts, sizeof shift);
    memcpy(tail, setup.tails, sizeof tail);
    __m256i mask = _mm256_set1_epi64x((int64_t)scan->key_mask);
    /* Flipping the sign bits makes the signed comparison an unsigned one. */
    __m256i lowest = _mm256_set1_epi64x((int64_t)scan->lowest ^ INT64_MIN);
    __m256i span = _mm256_set1_epi64x((int64_t)scan->span ^ INT64_MIN);
    const uint8_t *bytes = sfx_text_address(scan->text, begin);
    uint64_t stride = scan->text->bits;
    uint64_t *out = entries;
    for (uint64_t position = begin; position < end; position += 8, bytes += stride) {
        __m256i text = _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)bytes));
        for (size_t half = 0; half < 2; half++) {
            __m256i words =
                _mm256_sllv_epi64(_mm256_shuffle_epi8(text, shuffle[half]), shift[half]);
            __m256i outside = _mm256_cmpgt_epi64(_mm256_sub_epi64(words, lowest), span);
            uint32_t drop = (uint32_t)_mm256_movemask_pd(_mm256_castsi256_pd(outside));
            __m256i found = _mm256_or_si256(_mm256_and_si256(words, mask), tail[half]);
            __m256i order = _mm256_load_si256((const void *)keep_lanes[drop]);
            _mm256_storeu_si256((void *)out, _mm256_permutevar8x32_epi32(found, order));
            out += 4 - __builtin_popcount(drop);
            tail[half] = _mm256_add_epi64(tail[half], _mm256_set1_epi64x(8));
        }
    }
    return (uint64_t)(out - entries);
}

/* A partition is a narrow range, so the first four bases rule out most positions of DNA. Those take
 * one byte, and a step filters this many positions on it. */
enum { FILTER_STEP = 128, WIDEST_FILTER = 64, LISTED_AT_ONCE = 8 };

/* Sets a bit, in text order, for each position of a step whose first byte is at most `width` above
 * `lowest`. */
AVX2 SFX_INLINE void filter_step(const uint8_t *bytes, __m256i lowest, __m256i width,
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

/* Scans `count` positions, which are whole steps. */
AVX2 static uint64_t scan_filtered(const sfx_scan *given, uint64_t begin, uint64_t count,
                                   uint64_t width, uint64_t *restrict entries) {
    const sfx_scan scan = *given;
    const uint8_t *bytes = sfx_text_address(scan.text, begin);
    uint16_t offsets[SFX_SCAN_BLOCK + LISTED_AT_ONCE];
    uint16_t *last = offsets;
    for (uint64_t at = 0; at < count; at += FILTER_STEP) {
        uint64_t passed[2];
        filter_step(bytes + at / 4, _mm256_set1_epi8((char)(scan.lowest >> 56)),
                    _mm256_set1_epi8((char)width), passed);
        last = list_bits(list_bits(last, at, passed[0]), at + 64, passed[1]);
    }
    uint64_t tail = scan.whole_bit + begin % SFX_SCAN_BLOCK;
    uint64_t kept = 0;
    for (const uint16_t *offset = offsets; offset < last; offset++) {
        uint64_t word = sfx_load64_big_endian(bytes + *offset / 4) << *offset % 4 * 2;
        entries[kept] = (word & scan.key_mask) | (tail + *offset);
        kept += word - scan.lowest <= scan.span;
    }
    return kept;
}

uint64_t sfx_scan_avx2(const sfx_scan *scan, uint64_t begin, uint64_t end, uint64_t *entries) {
    uint64_t width = ((scan->lowest + scan->span) >> 56) - (scan->lowest >> 56);
    bool filters = scan->text->bits == 2 && width <= WIDEST_FILTER;
    uint64_t filtered = filters ? (end - begin) / FILTER_STEP * FILTER_STEP : 0;
    uint64_t count = filtered == 0 ? 0 : scan_filtered(scan, begin, filtered, width, entries);
    return begin + filtered == end
               ? count
               : count + scan_words(scan, begin + filtered, end, entries + count);
}
#endif
