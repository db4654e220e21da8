/* The scan's vector kernels. Eight positions take a whole number of bytes, so one shuffle and one
 * shift, the same each time, turn 16 bytes of text into their eight words. */
#include "build/sort/scan.h"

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

__attribute__((target("avx2,popcnt"))) uint64_t sfx_scan_avx2(const sfx_scan *scan, uint64_t begin,
                                                              uint64_t end, uint64_t *entries) {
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
#endif
