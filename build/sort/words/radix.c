/* Mispredicted branches are what makes sorting slow, so each method here has almost none. A few
 * words are placed by counting the smaller ones. More are distributed on a digit with about as many
 * values as there are words, which leaves each word near its place; counting the neighbours that
 * are out of order then finds it. Long arrays are first split on a short digit, or around a common
 * key. Digits begin at the highest bit in which the words differ. */
#include "build/sort/words/radix.h"

#include "build/sort/words/split.h"

/* Measured on buckets of human and bacterial DNA. */
enum {
    MOST_TO_PLACE = 48,
    NEIGHBOURS = 7, /* on each side */
    MAX_DIGIT_BITS = 14,
    MOST_TO_DISTRIBUTE = 2 << MAX_DIGIT_BITS,
    SPLIT_BITS = 6,
    SPLIT_PARTS = 1 << SPLIT_BITS,

    LANES = 8,
    BLOCK = 256,
};

SFX_HOT static void place_by_counting(uint64_t *words, uint64_t count) {
    /* Signed, because AVX2 compares no other way. */
    int64_t copy[MOST_TO_PLACE + LANES];
    for (uint64_t i = 0; i < count; i++) {
        copy[i] = (int64_t)words[i] ^ INT64_MIN;
    }
    memset(copy + count, 0, LANES * sizeof *copy);
    for (uint64_t first = 0; first < count; first += LANES) {
        int64_t smaller[LANES] = {0};
        for (uint64_t other = 0; other < count; other++) {
#pragma omp simd
            for (uint64_t lane = 0; lane < LANES; lane++) {
                smaller[lane] += copy[other] < copy[first + lane];
            }
        }
        for (uint64_t lane = 0; lane < sfx_min(LANES, count - first); lane++) {
            words[smaller[lane]] = (uint64_t)(copy[first + lane] ^ INT64_MIN);
        }
    }
}

/* `block` has NEIGHBOURS words before it, and as many after a whole vector. */
SFX_INLINE void count_moves(const int64_t *block, uint64_t count, int64_t low_mask,
                            int64_t *moves) {
#pragma omp simd
    for (uint64_t i = 0; i < sfx_round_up(count, LANES); i++) {
        int64_t move = 0;
#pragma GCC unroll 8
        for (uint64_t apart = 1; apart <= NEIGHBOURS; apart++) {
            move += block[i + apart] < (block[i] & ~low_mask) ? 1 : 0;
            move -= *(block + i - apart) > (block[i] | low_mask) ? 1 : 0;
        }
        moves[i] = move;
    }
}

/* Sorts words of which no two that are out of order lie more than NEIGHBOURS apart. */
SFX_HOT static void place_among_neighbours(const uint64_t *restrict from, uint64_t *restrict to,
                                           uint64_t count, uint64_t low_bit) {
    _Alignas(64) int64_t padded[LANES + BLOCK + 2 * LANES];
    _Alignas(64) int64_t moves[BLOCK];
    int64_t *block = padded + LANES;
    for (uint64_t i = 0; i < LANES; i++) {
        padded[i] = INT64_MIN;
    }
    for (uint64_t first = 0; first < count; first += BLOCK) {
        uint64_t size = sfx_min(BLOCK, count - first);
        uint64_t known = sfx_min(BLOCK + LANES, count - first);
        for (uint64_t i = 0; i < known; i++) {
            block[i] = (int64_t)from[first + i] ^ INT64_MIN;
        }
        for (uint64_t i = 0; known < BLOCK + LANES && i < LANES + LANES - 1; i++) {
            block[sfx_min(known + i, BLOCK + 2 * LANES - 1)] = INT64_MAX;
        }
        count_moves(block, size, (int64_t)sfx_low_mask(low_bit), moves);
        for (uint64_t i = 0; i < size; i++) {
            to[first + i + (uint64_t)moves[i]] = from[first + i];
        }
        memcpy(padded, block + BLOCK - LANES, LANES * sizeof *padded);
    }
}

/* The first place from `first` on at which a run begins that is too long for its neighbours to
 * order, or `count`. */
SFX_HOT static uint64_t find_long_run(const uint64_t *words, uint64_t first, uint64_t count,
                                      uint64_t run_bit) {
    enum { APART = NEIGHBOURS + 1, AT_ONCE = 32 };
    for (; first + APART + AT_ONCE <= count; first += AT_ONCE) {
        uint64_t found = 0;
        for (uint64_t i = 0; i < AT_ONCE; i++) {
            found |= (uint64_t)((words[first + i] ^ words[first + i + APART]) >> run_bit == 0) << i;
        }
        if (found != 0) {
            return first + sfx_trailing_zeros(found);
        }
    }
    for (; first + APART < count; first++) {
        if ((words[first] ^ words[first + APART]) >> run_bit == 0) {
            return first;
        }
    }
    return count;
}

void sfx_sort_within_runs(uint64_t *from, uint64_t *to, uint64_t count, uint64_t run_bit,
                          uint64_t low_bit, sfx_vector_level vector_level) {
    for (uint64_t first, end = 0; (first = find_long_run(from, end, count, run_bit)) < count;) {
        uint64_t varying = 0;
        for (end = first + 1; end < count && (from[first] ^ from[end]) >> run_bit == 0; end++) {
            varying |= from[first] ^ from[end];
        }
        if (varying >> low_bit != 0) {
            sfx_sort_words(from + first, end - first, low_bit,
                           &(sfx_scratch){to + first, end - first, vector_level});
        }
    }
    place_among_neighbours(from, to, count, low_bit);
}

SFX_HOT static uint64_t varying_bits(const uint64_t *words, uint64_t count) {
    uint64_t varying = 0;
    for (uint64_t i = 1; i < count; i++) {
        varying |= words[i] ^ words[0];
    }
    return varying;
}

/* Returns the digit's lowest bit. Its table must stay out of the recursion's stack frames. */
SFX_HOT __attribute__((noinline)) static uint64_t
distribute(const uint64_t *restrict words, uint64_t count, uint64_t top, uint64_t *restrict to) {
    uint64_t bits = sfx_min(sfx_min(sfx_bit_width(count + count / 2), MAX_DIGIT_BITS), top);
    uint64_t shift = top - bits;
    uint64_t mask = sfx_low_mask(bits);
    uint16_t next[1 << MAX_DIGIT_BITS];
    memset(next, 0, sfx_max(sizeof *next << bits, sizeof(uint64_t)));
    for (uint64_t i = 0; i < count; i++) {
        next[(words[i] >> shift) & mask]++;
    }
    /* Four counts at a time become the sums before them. */
    const uint64_t each = UINT64_C(0x0001000100010001);
    for (uint64_t digit = 0, before = 0; digit <= mask; digit += 4) {
        uint64_t sums = sfx_load64(next + digit) * each;
        sfx_store64(next + digit, (sums << 16) + before * each);
        before += sums >> 48;
    }
    for (uint64_t i = 0; i < count; i++) {
        to[next[(words[i] >> shift) & mask]++] = words[i];
    }
    return shift;
}

/* Every swap puts one word in its final part. The swaps of a sweep do not depend on each other, so
 * their cache misses overlap. */
SFX_INLINE void split_in_place(uint64_t *words, uint64_t shift, uint64_t *next,
                               const uint64_t *ends) {
    for (bool moved = true; moved;) {
        moved = false;
        for (uint64_t part = 0; part < SPLIT_PARTS; part++) {
            for (uint64_t i = next[part]; i < ends[part]; i++) {
                uint64_t word = words[i];
                uint64_t *home = &words[next[(word >> shift) % SPLIT_PARTS]++];
                words[i] = *home;
                *home = word;
                moved = true;
            }
        }
    }
}

/* Writes where each part ends. */
SFX_HOT static void split(uint64_t *words, uint64_t count, uint64_t top, const sfx_scratch *scratch,
                          uint64_t *ends) {
    uint64_t shift = sfx_max(top, SPLIT_BITS) - SPLIT_BITS;
    uint64_t next[SPLIT_PARTS];
    memset(ends, 0, sizeof next);
    for (uint64_t i = 0; i < count; i++) {
        ends[(words[i] >> shift) % SPLIT_PARTS]++;
    }
    for (uint64_t part = 0, start = 0; part < SPLIT_PARTS; part++) {
        next[part] = start;
        start = ends[part] += start;
    }
    if (count > scratch->capacity) {
        split_in_place(words, shift, next, ends);
        return;
    }
    for (uint64_t i = 0; i < count; i++) {
        scratch->words[next[(words[i] >> shift) % SPLIT_PARTS]++] = words[i];
    }
    memcpy(words, scratch->words, count * sizeof *words);
}

/* Whether a quarter of some drawn words have one key. Writes the least word with that key. */
static bool find_common_key(const uint64_t *words, uint64_t count, uint64_t low_bit,
                            uint64_t *common) {
    enum { DRAWS = 16 };
    uint64_t keys[DRAWS];
    uint64_t most = 0;
    for (uint64_t draw = 0; draw < DRAWS; draw++) {
        keys[draw] = words[draw * (count / DRAWS)] >> low_bit << low_bit;
        uint64_t equal = 0;
        for (uint64_t other = 0; other <= draw; other++) {
            equal += keys[other] == keys[draw];
        }
        *common = equal > most ? keys[draw] : *common;
        most = sfx_max(most, equal);
    }
    return most >= DRAWS / 4;
}

/* Digits would take many steps to set a common key apart. The parts after the third are empty.
 * False if the key was not common after all. */
static bool split_around(uint64_t *words, uint64_t count, uint64_t low_bit, uint64_t common,
                         uint64_t *ends) {
    ends[0] = common == 0 ? 0 : sfx_move_to_front(words, count, common - 1);
    ends[1] = ends[0] +
              sfx_move_to_front(words + ends[0], count - ends[0], common | sfx_low_mask(low_bit));
    for (uint64_t part = 2; part < SPLIT_PARTS; part++) {
        ends[part] = count;
    }
    return ends[1] - ends[0] >= count / 8;
}

/* Splits the words into parts that are in order, and writes where each ends. False if they need no
 * sorting. */
static bool split_words(uint64_t *words, uint64_t count, uint64_t low_bit,
                        const sfx_scratch *scratch, uint64_t *ends) {
    uint64_t top = sfx_bit_width(varying_bits(words, count));
    uint64_t common = 0;
    if (top <= low_bit) {
        return false;
    }
    if (!find_common_key(words, count, low_bit, &common) ||
        !split_around(words, count, low_bit, common, ends)) {
        split(words, count, top, scratch, ends);
    }
    return true;
}

void sfx_radix_sort(uint64_t *words, uint64_t count, uint64_t low_bit, const sfx_scratch *scratch) {
    uint64_t ends[SPLIT_PARTS];
    if (count <= MOST_TO_PLACE) {
        place_by_counting(words, count);
    } else if (count <= sfx_min(scratch->capacity, MOST_TO_DISTRIBUTE)) {
        uint64_t top = sfx_bit_width(varying_bits(words, count));
        if (top > low_bit) {
            uint64_t run_bit = distribute(words, count, top, scratch->words);
            sfx_sort_within_runs(scratch->words, words, count, run_bit, low_bit, SFX_VECTOR_NONE);
        }
    } else if (split_words(words, count, low_bit, scratch, ends)) {
        for (uint64_t part = 0, start = 0; part < SPLIT_PARTS; start = ends[part++]) {
            sfx_sort_words(words + start, ends[part] - start, low_bit, scratch);
        }
    }
}
