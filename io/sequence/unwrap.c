/* The input is classified in blocks of 64 bytes. Each block is copied whole, and what follows each
 * line end is copied again over it. So no load waits for the length of the line before. */
#include "io/sequence/unwrap.h"

#if defined(__x86_64__)
#include <immintrin.h>

#define AVX2 __attribute__((target("avx2,popcnt")))
#define AVX512 __attribute__((target("avx512f,avx512bw,popcnt")))

enum { BLOCK = 64 };

/* A bit for each byte of a block. */
typedef struct {
    uint64_t letters;
    uint64_t feeds;
    uint64_t returns;
} classes;

SFX_INLINE sfx_unwrapped unwrap(uint8_t *to, const uint8_t *from, size_t size,
                                classes (*classify)(const uint8_t *),
                                void (*copy)(uint8_t *, const uint8_t *)) {
    sfx_unwrapped done = {0};
    size_t dropped = 0;
    uint64_t after_return = 0;
    for (uint64_t stops = 0; stops == 0;) {
        const uint8_t *block = from + done.taken;
        classes is = classify(block);
        size_t length = BLOCK;
        uint64_t ends = is.feeds | is.returns;
        stops = ~(is.letters | ends);
        if (__builtin_expect(stops != 0 || size - done.taken < BLOCK, 0)) {
            stops |= size - done.taken < BLOCK ? UINT64_C(1) << (size - done.taken) : 0;
            length = sfx_trailing_zeros(stops);
            ends &= sfx_low_mask(length);
        }
        done.lines += sfx_count_ones(ends & ~(is.feeds & (is.returns << 1 | after_return)));
        after_return = is.returns >> (BLOCK - 1);
        copy(to + done.taken - dropped, block);
        for (; ends != 0; ends &= ends - 1) {
            size_t next = sfx_trailing_zeros(ends) + 1;
            copy(to + done.taken + next - ++dropped, block + next);
        }
        done.taken += length;
    }
    done.letters = done.taken - dropped;
    if (from[done.taken - 1] == '\r') {
        done.taken--;
        done.lines--;
    }
    return done;
}

AVX2 SFX_INLINE __m256i equals_avx2(__m256i bytes, char byte) {
    return _mm256_cmpeq_epi8(bytes, _mm256_set1_epi8(byte));
}

AVX2 SFX_INLINE classes classify_avx2(const uint8_t *block) {
    classes is = {0};
    for (uint32_t at = 0; at < BLOCK; at += sizeof(__m256i)) {
        __m256i bytes = _mm256_loadu_si256((const void *)(block + at));
        __m256i lower = _mm256_or_si256(bytes, _mm256_set1_epi8(0x20));
        __m256i alphabetic = _mm256_and_si256(_mm256_cmpgt_epi8(lower, _mm256_set1_epi8('a' - 1)),
                                              _mm256_cmpgt_epi8(_mm256_set1_epi8('z' + 1), lower));
        __m256i signs =
            _mm256_or_si256(_mm256_or_si256(equals_avx2(bytes, '-'), equals_avx2(bytes, '.')),
                            equals_avx2(bytes, '*'));
        is.letters |= (uint64_t)(uint32_t)_mm256_movemask_epi8(_mm256_or_si256(alphabetic, signs))
                      << at;
        is.feeds |= (uint64_t)(uint32_t)_mm256_movemask_epi8(equals_avx2(bytes, '\n')) << at;
        is.returns |= (uint64_t)(uint32_t)_mm256_movemask_epi8(equals_avx2(bytes, '\r')) << at;
    }
    return is;
}

AVX2 SFX_INLINE void copy_avx2(uint8_t *to, const uint8_t *from) {
    for (size_t at = 0; at < BLOCK; at += sizeof(__m256i)) {
        _mm256_storeu_si256((void *)(to + at), _mm256_loadu_si256((const void *)(from + at)));
    }
}

AVX2 static sfx_unwrapped unwrap_avx2(uint8_t *to, const uint8_t *from, size_t size) {
    return unwrap(to, from, size, classify_avx2, copy_avx2);
}

AVX512 SFX_INLINE uint64_t equals_avx512(__m512i bytes, char byte) {
    return _mm512_cmpeq_epi8_mask(bytes, _mm512_set1_epi8(byte));
}

AVX512 SFX_INLINE classes classify_avx512(const uint8_t *block) {
    __m512i bytes = _mm512_loadu_si512(block);
    __m512i from_a =
        _mm512_sub_epi8(_mm512_or_si512(bytes, _mm512_set1_epi8(0x20)), _mm512_set1_epi8('a'));
    return (classes){.letters = _mm512_cmple_epu8_mask(from_a, _mm512_set1_epi8('z' - 'a')) |
                                equals_avx512(bytes, '-') | equals_avx512(bytes, '.') |
                                equals_avx512(bytes, '*'),
                     .feeds = equals_avx512(bytes, '\n'),
                     .returns = equals_avx512(bytes, '\r')};
}

AVX512 SFX_INLINE void copy_avx512(uint8_t *to, const uint8_t *from) {
    _mm512_storeu_si512(to, _mm512_loadu_si512(from));
}

AVX512 static sfx_unwrapped unwrap_avx512(uint8_t *to, const uint8_t *from, size_t size) {
    return unwrap(to, from, size, classify_avx512, copy_avx512);
}
#endif

sfx_unwrap_kernel sfx_unwrap_kernel_for(sfx_vector_level level) {
#if defined(__x86_64__)
    if (level >= SFX_VECTOR_AVX2) {
        return level == SFX_VECTOR_AVX512 ? unwrap_avx512 : unwrap_avx2;
    }
#endif
    (void)level;
    return NULL;
}
