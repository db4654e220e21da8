/* An implied row needs the least LCP since the last row that follows the same code. Four such
 * minima run along in one vector. With more codes, each is looked up in a table of ranges. Both
 * work in 32 bits, and leave longer LCP values to a plain loop. */
#include "build/rows/induction/implied.h"

#include "io/base/machine.h"

enum { BASES = 4, COUNT_BITS = 12 };
_Static_assert(SFX_STRETCH < 1 << COUNT_BITS, "a stretch's rows must fit a count");

typedef struct {
    sfx_uint128 positions;
    sfx_uint128 lcps;
} sums;

SFX_INLINE void add_row(sums *sum, uint64_t power, uint64_t position, uint64_t lcp) {
    sum->positions += (sfx_uint128)power * position;
    sum->lcps += (sfx_uint128)power * lcp;
}

SFX_INLINE uint64_t reduce(sfx_uint128 sum) {
    return sfx_mod(((uint64_t)sum & SFX_PRIME) + ((uint64_t)(sum >> 61) & SFX_PRIME) +
                   (uint64_t)(sum >> 122));
}

SFX_INLINE sfx_row_prints prints_of(const sums *sum, uint64_t count, const uint64_t *powers) {
    return (sfx_row_prints){count, powers[count], reduce(sum->positions), reduce(sum->lcps)};
}

SFX_INLINE sfx_row_prints prints_of_positions(const uint64_t *positions, uint64_t count,
                                              const uint64_t *powers) {
    sums sum = {0};
#pragma GCC unroll 4
    for (uint64_t i = 0; i < count; i++) {
        sum.positions += (sfx_uint128)powers[i] * positions[i];
    }
    return prints_of(&sum, count, powers);
}

SFX_HOT sfx_row_prints sfx_own_prints(const sfx_stretch *rows, uint64_t first) {
    if (rows->lcps == NULL) {
        return prints_of_positions(rows->positions + first, rows->count - first, rows->powers);
    }
    sums sum = {0};
    for (uint64_t i = first; i < rows->count; i++) {
        add_row(&sum, rows->powers[i - first], rows->positions[i], rows->lcps[i]);
    }
    return prints_of(&sum, rows->count - first, rows->powers);
}

/* SFX_NO_LCP in 32 bits. */
enum { NO_LCP = INT32_MAX };

SFX_INLINE uint64_t widen(int32_t least) {
    return least == NO_LCP ? SFX_NO_LCP : (uint64_t)least;
}

typedef int32_t base_lcps __attribute__((vector_size(BASES * sizeof(int32_t))));

/* Each base's rows, and for every row and base the least LCP since that base's last row. */
typedef struct {
    base_lcps least[SFX_STRETCH];
    uint16_t rows[BASES + 1][SFX_STRETCH];
    uint64_t counts[BASES];
} by_base;

SFX_INLINE uint64_t count_of(uint64_t counts, uint64_t code) {
    return counts >> COUNT_BITS * code & sfx_low_mask(COUNT_BITS);
}

SFX_INLINE void sort_by_base(const sfx_stretch *rows, by_base *restrict sorted,
                             sfx_implied *implied) {
    static const base_lcps resets[BASES + 1] = {
        {NO_LCP, 0, 0, 0}, {0, NO_LCP, 0, 0}, {0, 0, NO_LCP, 0}, {0, 0, 0, NO_LCP}, {0}};
    base_lcps running = {NO_LCP, NO_LCP, NO_LCP, NO_LCP};
    uint64_t counts = 0; /* side by side: in memory, each increment would wait for the last */
    for (uint64_t i = 0, count = rows->count; i < count; i++) {
        uint64_t before = rows->preceding[i];
        int32_t lcp = (int32_t)rows->lcps[i];
        base_lcps is_less = running < lcp;
        sorted->least[i] = (running & is_less) | (lcp & ~is_less);
        running = sorted->least[i] | resets[before];
        sorted->rows[before][count_of(counts, before)] = (uint16_t)i;
        counts += UINT64_C(1) << COUNT_BITS * before;
    }
    for (size_t code = 0; code < BASES; code++) {
        sorted->counts[code] = count_of(counts, code);
        implied[code] = (sfx_implied){.least_after = widen(running[code])};
    }
}

SFX_HOT static void imply_bases(const sfx_stretch *rows, sfx_implied *implied) {
    by_base sorted;
    sort_by_base(rows, &sorted, implied);
    for (size_t code = 0; code < BASES; code++) {
        const uint16_t *list = sorted.rows[code];
        sums sum = {0};
        if (sorted.counts[code] > 0) {
            implied[code].least_before = (uint64_t)sorted.least[list[0]][code];
            sum.positions = rows->positions[list[0]] - 1;
        }
#pragma GCC unroll 1 /* unrolled, it runs out of registers */
        for (uint64_t k = 1; k < sorted.counts[code]; k++) {
            add_row(&sum, rows->powers[k], rows->positions[list[k]] - 1,
                    (uint32_t)sorted.least[list[k]][code] + 1);
        }
        implied[code].rows = prints_of(&sum, sorted.counts[code], rows->powers);
    }
}

/* The same for rows without LCP. */
SFX_HOT static void imply_positions(const sfx_stretch *given, sfx_implied *implied) {
    const sfx_stretch rows = *given;
    uint64_t positions[BASES + 1][SFX_STRETCH];
    uint64_t counts = 0;
    for (uint64_t i = 0; i < rows.count; i++) {
        uint16_t before = rows.preceding[i];
        positions[before][count_of(counts, before)] = rows.positions[i] - 1;
        counts += UINT64_C(1) << COUNT_BITS * before;
    }
    for (size_t code = 0; code < BASES; code++) {
        implied[code] = (sfx_implied){
            .rows = prints_of_positions(positions[code], count_of(counts, code), rows.powers),
            .least_before = SFX_NO_LCP,
            .least_after = SFX_NO_LCP};
    }
}

/* Entry [level][row] is the least of the 2^level values from that row on. */
typedef struct {
    uint32_t least[SFX_STRETCH_BITS + 1][SFX_STRETCH];
} range_table;

SFX_INLINE void fill_ranges(range_table *restrict table, const sfx_stretch *rows) {
    uint64_t count = rows->count;
    for (uint64_t i = 0; i < count; i++) {
        table->least[0][i] = (uint32_t)rows->lcps[i];
    }
    for (uint64_t level = 0, half = 1; 2 * half <= count; level++, half *= 2) {
        const uint32_t *below = table->least[level];
#pragma omp simd
        for (uint64_t i = 0; i <= count - 2 * half; i++) {
            table->least[level + 1][i] = sfx_min32(below[i], below[i + half]);
        }
    }
}

/* Of rows [first, end), which are at least one. */
SFX_INLINE uint64_t least_in(const range_table *table, uint64_t first, uint64_t end) {
    uint64_t level = 63 - sfx_leading_zeros(end - first);
    return sfx_min32(table->least[level][first], table->least[level][end - (UINT64_C(1) << level)]);
}

SFX_HOT static void imply_codes(const sfx_stretch *given, uint64_t codes, sfx_implied *implied) {
    const sfx_stretch rows = *given;
    range_table table;
    fill_ranges(&table, &rows);
    /* Each code's rows are linked in order. The last entry takes the rows that follow nothing. */
    uint16_t firsts[SFX_MOST_CODES + 1];
    uint16_t nexts[SFX_STRETCH];
    for (uint64_t code = 0; code <= codes; code++) {
        firsts[code] = SFX_STRETCH;
    }
    for (uint64_t i = rows.count; i-- > 0;) {
        nexts[i] = firsts[rows.preceding[i]];
        firsts[rows.preceding[i]] = (uint16_t)i;
    }
    uint64_t least = least_in(&table, 0, rows.count);
    for (uint64_t code = 0; code < codes; code++) {
        uint64_t row = firsts[code];
        implied[code] = (sfx_implied){.least_after = least};
        if (row == SFX_STRETCH) {
            continue;
        }
        sums sum = {.positions = rows.positions[row] - 1};
        uint64_t count = 1;
#pragma GCC unroll 1
        for (uint64_t next; (next = nexts[row]) != SFX_STRETCH; row = next) {
            add_row(&sum, rows.powers[count++], rows.positions[next] - 1,
                    least_in(&table, row + 1, next + 1) + 1);
        }
        implied[code] = (sfx_implied){
            prints_of(&sum, count, rows.powers), least_in(&table, 0, firsts[code] + UINT64_C(1)),
            row + 1 < rows.count ? least_in(&table, row + 1, rows.count) : SFX_NO_LCP};
    }
}

/* For LCP values of any size. */
static sfx_implied imply_one_code(const sfx_stretch *rows, uint64_t code) {
    sfx_implied implied = {.least_after = SFX_NO_LCP};
    sums sum = {0};
    uint64_t count = 0;
    for (uint64_t i = 0; i < rows->count; i++) {
        uint64_t least = implied.least_after = sfx_min(implied.least_after, rows->lcps[i]);
        if (rows->preceding[i] == code) {
            add_row(&sum, rows->powers[count], rows->positions[i] - 1, count == 0 ? 0 : least + 1);
            implied.least_before = count++ == 0 ? least : implied.least_before;
            implied.least_after = SFX_NO_LCP;
        }
    }
    implied.rows = prints_of(&sum, count, rows->powers);
    return implied;
}

SFX_HOT static bool fits_32_bits(const uint64_t *lcps, uint64_t count) {
    uint64_t all = 0;
    for (uint64_t i = 0; i < count; i++) {
        all |= lcps[i];
    }
    return all < NO_LCP;
}

void sfx_find_implied(const sfx_stretch *rows, uint64_t codes, sfx_implied *implied) {
    if (rows->lcps == NULL) {
        imply_positions(rows, implied);
    } else if (!fits_32_bits(rows->lcps, rows->count)) {
        for (uint64_t code = 0; code < codes; code++) {
            implied[code] = imply_one_code(rows, code);
        }
    } else if (codes == BASES) {
        imply_bases(rows, implied);
    } else {
        imply_codes(rows, codes, implied);
    }
}
