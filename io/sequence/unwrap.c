/* The kernels that copy letters without their line ends. The input is classified in blocks of 64
 * bytes. Each block is copied whole, and what follows each line end is copied again over it. So no
 * load waits for the length of the line before. */
#include "io/sequence/unwrap.h"

void sfx_letter_set_add(sfx_letter_set *set, uint8_t letter) {
    set->holds[letter] = true;
    set->columns[letter % 16] |= (uint8_t)(1 << letter / 16);
}

void sfx_letter_set_init(sfx_letter_set *set, const char *letters) {
    *set = (sfx_letter_set){0};
    for (const uint8_t *letter = (const uint8_t *)letters; *letter != '\0'; letter++) {
        sfx_letter_set_add(set, *letter);
        sfx_letter_set_add(set, *letter | 0x20);
    }
}

static sfx_unwrapped unwrap_plain(uint8_t *to, const uint8_t *from, size_t size,
                                  const sfx_letter_set *set) {
    size_t count = 0;
    for (bool all = true; all && count + 8 <= size; count += all ? 8 : 0) {
        for (size_t i = 0; i < 8; i++) {
            all &= set->holds[from[count + i]];
        }
    }
    while (count < size && set->holds[from[count]]) {
        count++;
    }
    memcpy(to, from, count);
    return (sfx_unwrapped){.taken = count, .letters = count};
}

#if defined(__x86_64__)
#include <immintrin.h>

#define AVX2 __attribute__((target("avx2,popcnt")))
#define AVX512 __attribute__((target("avx512f,avx512bw,popcnt")))

enum { BLOCK = 64 };

/* Byte i has bit i. A shuffle gives a byte from 0x80 up no column, so that is in no set. */
#define ROW_BITS ((int64_t)UINT64_C(0x8040201008040201))

/* A bit for each byte of a block. */
typedef struct {
    uint64_t letters;
    uint64_t feeds;
    uint64_t returns;
} classes;

SFX_INLINE sfx_unwrapped unwrap(uint8_t *to, const uint8_t *from, size_t size,
                                const sfx_letter_set *set,
                                classes (*classify)(const uint8_t *, __m128i),
                                void (*copy)(uint8_t *, const uint8_t *)) {
    sfx_unwrapped done = {0};
    __m128i columns = _mm_loadu_si128((const void *)set->columns);
    size_t dropped = 0;
    uint64_t after_return = 0;
    for (uint64_t stops = 0; stops == 0;) {
        const uint8_t *block = from + done.taken;
        classes is = classify(block, columns);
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

AVX2 SFX_INLINE classes classify_avx2(const uint8_t *block, __m128i columns) {
    classes is = {0};
    for (uint32_t at = 0; at < BLOCK; at += sizeof(__m256i)) {
        __m256i bytes = _mm256_loadu_si256((const void *)(block + at));
        __m256i column = _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(columns), bytes);
        __m256i row =
            _mm256_shuffle_epi8(_mm256_set1_epi64x(ROW_BITS),
                                _mm256_and_si256(_mm256_srli_epi16(bytes, 4), _mm256_set1_epi8(7)));
        __m256i held = _mm256_cmpeq_epi8(_mm256_and_si256(column, row), row);
        is.letters |= (uint64_t)(uint32_t)_mm256_movemask_epi8(held) << at;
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

AVX2 static sfx_unwrapped unwrap_avx2(uint8_t *to, const uint8_t *from, size_t size,
                                      const sfx_letter_set *set) {
    return unwrap(to, from, size, set, classify_avx2, copy_avx2);
}

AVX512 SFX_INLINE uint64_t equals_avx512(__m512i bytes, char byte) {
    return _mm512_cmpeq_epi8_mask(bytes, _mm512_set1_epi8(byte));
}

AVX512 SFX_INLINE classes classify_avx512(const uint8_t *block, __m128i columns) {
    __m512i bytes = _mm512_loadu_si512(block);
    __m512i column = _mm512_shuffle_epi8(_mm512_broadcast_i32x4(columns), bytes);
    __m512i row =
        _mm512_shuffle_epi8(_mm512_set1_epi64(ROW_BITS),
                            _mm512_and_si512(_mm512_srli_epi16(bytes, 4), _mm512_set1_epi8(7)));
    return (classes){.letters = _mm512_test_epi8_mask(column, row),
                     .feeds = equals_avx512(bytes, '\n'),
                     .returns = equals_avx512(bytes, '\r')};
}

AVX512 SFX_INLINE void copy_avx512(uint8_t *to, const uint8_t *from) {
    _mm512_storeu_si512(to, _mm512_loadu_si512(from));
}

AVX512 static sfx_unwrapped unwrap_avx512(uint8_t *to, const uint8_t *from, size_t size,
                                          const sfx_letter_set *set) {
    return unwrap(to, from, size, set, classify_avx512, copy_avx512);
}
#endif

sfx_unwrap_kernel sfx_unwrap_kernel_for(sfx_vector_level level) {
#if defined(__x86_64__)
    if (level >= SFX_VECTOR_AVX2) {
        return level == SFX_VECTOR_AVX512 ? unwrap_avx512 : unwrap_avx2;
    }
#endif
    (void)level;
    return unwrap_plain;
}
