/* The kernels that pack DNA into 2 bits a base: a portable one, and ones with vectors. */
#include "io/sequence/bases.h"

enum { BLOCK = 64 };

SFX_INLINE bool all_bases(const uint8_t *letters, uint8_t case_mask) {
    uint8_t others = 0;
    for (size_t i = 0; i < BLOCK; i++) {
        uint8_t letter = letters[i] & case_mask;
        others |= (letter != 'A') & (letter != 'C') & (letter != 'G') & ((letter | 1) != 'U');
    }
    return others == 0;
}

/* Eight bases as 16 bits. Bits 1 to 3 of a base's byte give its code, in either case. */
SFX_INLINE uint64_t pack_eight(const uint8_t *letters) {
    uint64_t word = sfx_load64_big_endian(letters);
    word = ((word >> 1) ^ (word >> 2)) & UINT64_C(0x0303030303030303);
    word = (word | word >> 6) & UINT64_C(0x000f000f000f000f);
    return word * UINT64_C(0x0001001001001000) >> 48;
}

static size_t pack_plain(const uint8_t *letters, size_t count, uint8_t case_mask, uint8_t *out) {
    size_t done = 0;
    while (done + BLOCK <= count && all_bases(letters + done, case_mask)) {
        for (size_t end = done + BLOCK; done < end; done += 32) {
            const uint8_t *at = letters + done;
            uint64_t word = pack_eight(at) << 48 | pack_eight(at + 8) << 32 |
                            pack_eight(at + 16) << 16 | pack_eight(at + 24);
            sfx_store64(out + done / 4, __builtin_bswap64(word));
        }
    }
    return done;
}

#if defined(__x86_64__)
#include <immintrin.h>

/* The five letters differ in their low four bits, which index these. No byte equals its entry in
 * the first unless it is a base: a shuffle gives 0 for a byte from 0x80 up. */
static const int8_t base_by_nibble[16] = {-1, 'A', -1, 'C', 'T', 'U', -1, 'G',
                                          -1, -1,  -1, -1,  -1,  -1,  -1, -1};
static const int8_t code_by_nibble[16] = {0, 0, 0, 1, 3, 3, 0, 2};

/* Two multiplications join four codes: by 4 and 1, and then by 16 and 1. */
enum { PAIR_WEIGHTS = 0x0104, QUAD_WEIGHTS = 0x00010010 };

__attribute__((target("avx2"))) static size_t pack_avx2(const uint8_t *letters, size_t count,
                                                        uint8_t case_mask, uint8_t *out) {
    __m256i bases = _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)base_by_nibble));
    __m256i codes = _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)code_by_nibble));
    size_t done = 0;
    for (; done + sizeof(__m256i) <= count; done += sizeof(__m256i)) {
        __m256i upper = _mm256_and_si256(_mm256_loadu_si256((const void *)(letters + done)),
                                         _mm256_set1_epi8((char)case_mask));
        __m256i pairs = _mm256_maddubs_epi16(_mm256_shuffle_epi8(codes, upper),
                                             _mm256_set1_epi16(PAIR_WEIGHTS));
        __m256i quads = _mm256_madd_epi16(pairs, _mm256_set1_epi32(QUAD_WEIGHTS));
        __m256i lanes = _mm256_shuffle_epi8(quads, _mm256_set1_epi32(0x0c080400));
        _mm_storel_epi64(
            (void *)(out + done / 4),
            _mm_unpacklo_epi32(_mm256_castsi256_si128(lanes), _mm256_extracti128_si256(lanes, 1)));
        uint32_t others = ~(uint32_t)_mm256_movemask_epi8(
            _mm256_cmpeq_epi8(upper, _mm256_shuffle_epi8(bases, upper)));
        if (others != 0) {
            return done + (sfx_trailing_zeros(others) & ~3U);
        }
    }
    return done;
}

__attribute__((target("avx512f,avx512bw"))) static size_t
pack_avx512(const uint8_t *letters, size_t count, uint8_t case_mask, uint8_t *out) {
    __m512i bases = _mm512_broadcast_i32x4(_mm_loadu_si128((const void *)base_by_nibble));
    __m512i codes = _mm512_broadcast_i32x4(_mm_loadu_si128((const void *)code_by_nibble));
    for (size_t done = 0;; done += BLOCK) {
        uint64_t present = count - done < BLOCK ? sfx_low_mask(count - done) : UINT64_MAX;
        __m512i upper = _mm512_and_si512(_mm512_maskz_loadu_epi8(present, letters + done),
                                         _mm512_set1_epi8((char)case_mask));
        __m512i pairs = _mm512_maddubs_epi16(_mm512_shuffle_epi8(codes, upper),
                                             _mm512_set1_epi16(PAIR_WEIGHTS));
        __m512i quads = _mm512_madd_epi16(pairs, _mm512_set1_epi32(QUAD_WEIGHTS));
        _mm_storeu_si128((void *)(out + done / 4), _mm512_cvtepi32_epi8(quads));
        uint64_t others = _mm512_cmpneq_epi8_mask(upper, _mm512_shuffle_epi8(bases, upper));
        if (others != 0) {
            return done + (sfx_trailing_zeros(others) & ~3U);
        }
    }
}
#endif

size_t sfx_pack_bases(sfx_vector_level level, const uint8_t *letters, size_t count, bool upper_only,
                      uint8_t *out) {
    uint8_t case_mask = upper_only ? 0xff : 0xdf;
#if defined(__x86_64__)
    if (level >= SFX_VECTOR_AVX2) {
        return (level == SFX_VECTOR_AVX512 ? pack_avx512 : pack_avx2)(letters, count, case_mask,
                                                                      out);
    }
#endif
    (void)level;
    return pack_plain(letters, count, case_mask, out);
}

void sfx_pack_all_bases(sfx_vector_level level, const uint8_t *letters, size_t count,
                        uint8_t *out) {
    size_t done = sfx_pack_bases(level, letters, count, false, out);
    uint8_t last[BLOCK];
    memset(last, 'A', sizeof last);
    memcpy(last, letters + done, count - done);
    sfx_pack_bases(level, last, sizeof last, false, out + done / 4);
}
