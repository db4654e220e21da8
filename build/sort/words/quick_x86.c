/* A split keeps the low words where they are and moves the high ones to the other array, so it
 * needs no branch. Parts that fit sixteen registers go through Batcher's bitonic network. */
#include "build/sort/words/quick.h"

#if defined(__x86_64__)
#include <immintrin.h>

#define AVX512 __attribute__((target("avx512f,popcnt,bmi2")))

enum { LANES = 8, BURST = 8, MOST_VECTORS = 16, FEW = MOST_VECTORS * LANES };

AVX512 SFX_INLINE __mmask8 first_lanes(uint64_t count) {
    return (__mmask8)_bzhi_u32(0xff, (uint32_t)sfx_min(count, LANES));
}

/* Lane i changes places with lane i ^ `flip`. */
AVX512 SFX_INLINE __m512i flipped(__m512i words, int64_t flip) {
    __m512i lanes = _mm512_set_epi64(7, 6, 5, 4, 3, 2, 1, 0);
    return _mm512_permutexvar_epi64(_mm512_xor_si512(lanes, _mm512_set1_epi64(flip)), words);
}

/* Orders each such pair of lanes. */
AVX512 SFX_INLINE __m512i order_lanes(__m512i words, int64_t flip) {
    __m512i others = flip == 1   ? _mm512_shuffle_epi32(words, _MM_PERM_BADC)
                     : flip == 2 ? _mm512_permutex_epi64(words, _MM_PERM_BADC)
                                 : flipped(words, flip);
    __mmask8 upper = flip >= 4 ? 0xf0 : flip >= 2 ? 0xcc : 0xaa;
    return _mm512_mask_max_epu64(_mm512_min_epu64(words, others), upper, words, others);
}

AVX512 SFX_INLINE __m512i sort_lanes(__m512i words) {
    words = order_lanes(order_lanes(order_lanes(words, 1), 3), 1);
    return order_lanes(order_lanes(order_lanes(words, 7), 2), 1);
}

AVX512 SFX_INLINE void order_vectors(__m512i *low, __m512i *high) {
    __m512i least = _mm512_min_epu64(*low, *high);
    *high = _mm512_max_epu64(*low, *high);
    *low = least;
}

/* Merges sorted runs of `run` vectors in pairs. Those from `count` on are taken to be infinite. */
AVX512 SFX_INLINE void merge_runs(__m512i *vectors, uint64_t count, uint64_t run) {
    if (run >= count) {
        return;
    }
#pragma GCC unroll 16
    for (uint64_t i = 0; i < count; i++) {
        if ((i & run) != 0) {
            vectors[i] = flipped(vectors[i], 7);
            order_vectors(&vectors[i ^ (2 * run - 1)], &vectors[i]);
            vectors[i] = run > 1 ? flipped(vectors[i], 7) : vectors[i];
        }
    }
#pragma GCC unroll 4
    for (uint64_t step = 1; step < 4; step++) {
#pragma GCC unroll 16
        for (uint64_t i = 0; i < count; i++) {
            if ((i & run >> step) != 0) {
                order_vectors(&vectors[i ^ run >> step], &vectors[i]);
            }
        }
    }
#pragma GCC unroll 16
    for (uint64_t i = 0; i < count; i++) {
        vectors[i] = order_lanes(order_lanes(order_lanes(vectors[i], 4), 2), 1);
    }
}

/* `vector_count` is a constant, so that all of this unrolls into registers. */
AVX512 SFX_INLINE void sort_vectors(const uint64_t *from, uint64_t *to, uint64_t count,
                                    uint64_t vector_count) {
    __m512i vectors[MOST_VECTORS];
#pragma GCC unroll 16
    for (uint64_t i = 0; i < vector_count; i++) {
        uint64_t first = sfx_min(count, i * LANES);
        vectors[i] = sort_lanes(_mm512_mask_loadu_epi64(_mm512_set1_epi64(-1),
                                                        first_lanes(count - first), from + first));
    }
    merge_runs(vectors, vector_count, 1);
    merge_runs(vectors, vector_count, 2);
    merge_runs(vectors, vector_count, 4);
    merge_runs(vectors, vector_count, 8);
#pragma GCC unroll 16
    for (uint64_t i = 0; i < vector_count; i++) {
        uint64_t first = sfx_min(count, i * LANES);
        _mm512_mask_storeu_epi64(to + first, first_lanes(count - first), vectors[i]);
    }
}

AVX512 static void sort_few(const uint64_t *from, uint64_t *to, uint64_t count) {
    if (count <= 16) {
        sort_vectors(from, to, count, 2);
    } else if (count <= 32) {
        sort_vectors(from, to, count, 4);
    } else if (count <= 64) {
        sort_vectors(from, to, count, 8);
    } else if (count <= 96) {
        sort_vectors(from, to, count, 12);
    } else {
        sort_vectors(from, to, count, MOST_VECTORS);
    }
}

AVX512 SFX_INLINE uint64_t choose_pivot(const uint64_t *words, uint64_t count) {
    const int64_t *at = (const int64_t *)words + count / 16;
    uint64_t step = count / LANES;
    __m512i sorted =
        sort_lanes(_mm512_set_epi64(at[0], at[step], at[2 * step], at[3 * step], at[4 * step],
                                    at[5 * step], at[6 * step], at[7 * step]));
    return (uint64_t)_mm_cvtsi128_si64(_mm512_extracti32x4_epi32(sorted, 2));
}

/* Both stores are whole vectors, and spill only into words that are free. */
AVX512 SFX_INLINE void deal(__m512i words, __m512i bounds, uint64_t **low, uint64_t **high) {
    __mmask8 stay = _mm512_cmple_epu64_mask(words, bounds);
    uint64_t staying = (uint64_t)__builtin_popcount(stay);
    _mm512_storeu_si512(*low, _mm512_mask_compress_epi64(words, stay, words));
    _mm512_storeu_si512(*high - LANES,
                        flipped(_mm512_mask_compress_epi64(words, (__mmask8)~stay, words), 7));
    *low += staying;
    *high -= LANES - staying;
}

/* Words up to `bound` go to the start of `words`, and the others to the end of `other`. Returns how
 * many stay. Loads come in bursts: one by one, each waits for the store before it. */
AVX512 SFX_INLINE uint64_t split(uint64_t *words, uint64_t *other, uint64_t count, uint64_t bound) {
    __m512i bounds = _mm512_set1_epi64((int64_t)bound);
    uint64_t *low = words;
    uint64_t *high = other + count;
    uint64_t done = 0;
    for (; done + (uint64_t)BURST * LANES <= count; done += (uint64_t)BURST * LANES) {
        __m512i burst[BURST];
#pragma GCC unroll 16
        for (uint64_t i = 0; i < BURST; i++) {
            burst[i] = _mm512_loadu_si512(words + done + i * LANES);
        }
#pragma GCC unroll 16
        for (uint64_t i = 0; i < BURST; i++) {
            deal(burst[i], bounds, &low, &high);
        }
    }
    for (; done + LANES <= count; done += LANES) {
        deal(_mm512_loadu_si512(words + done), bounds, &low, &high);
    }
    __mmask8 left = first_lanes(count - done);
    __m512i next = _mm512_maskz_loadu_epi64(left, words + done);
    __mmask8 stay = _mm512_mask_cmple_epu64_mask(left, next, bounds);
    uint64_t staying = (uint64_t)__builtin_popcount(stay);
    uint64_t lows = (uint64_t)(low - words) + staying;
    _mm512_mask_storeu_epi64(low, first_lanes(staying),
                             _mm512_mask_compress_epi64(next, stay, next));
    _mm512_mask_storeu_epi64(other + lows, first_lanes(count - done - staying),
                             _mm512_mask_compress_epi64(next, left & ~stay, next));
    return lows;
}

typedef struct {
    uint64_t *words;
    uint64_t *other;
    uint64_t *home; /* one of those two */
    uint64_t count;
    uint64_t floor; /* no word is less */
} part;

static void send_home(const part *self, uint64_t count) {
    if (self->words != self->home) {
        memcpy(self->home, self->words, count * sizeof *self->words);
    }
}

/* A pivot at the floor splits off the words with its key, which need no more sorting. */
AVX512 static bool sort_part(part self, uint64_t low_mask, uint64_t levels) {
    bool sorted = true;
    for (; self.count > FEW; levels--) {
        if (levels == 0) {
            send_home(&self, self.count);
            return false;
        }
        uint64_t pivot = choose_pivot(self.words, self.count) & ~low_mask;
        bool at_floor = pivot == self.floor;
        uint64_t lows =
            split(self.words, self.other, self.count, at_floor ? pivot | low_mask : pivot - 1);
        if (at_floor) {
            send_home(&self, lows);
        } else {
            sorted &= sort_part((part){self.words, self.other, self.home, lows, self.floor},
                                low_mask, levels - 1);
        }
        self = (part){self.other + lows, self.words + lows, self.home + lows, self.count - lows,
                      pivot};
    }
    sort_few(self.words, self.home, self.count);
    return sorted;
}

bool sfx_quicksort_avx512(uint64_t *words, uint64_t count, uint64_t low_bit, uint64_t *spare,
                          uint64_t levels) {
    return sort_part((part){words, spare, words, count, 0}, sfx_low_mask(low_bit), levels);
}

#endif
