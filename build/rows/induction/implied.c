/* An implied row needs the least LCP since the last row that follows the same code. Four such
 * minima run along in one vector. With more codes, each is looked up in a table of ranges. */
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

/* Each base's rows, and for every row and base the least LCP since that base's last row. */
typedef struct {
    _Alignas(32) int64_t least[SFX_STRETCH][BASES];
    uint16_t rows[BASES + 1][SFX_STRETCH];
    uint64_t counts[BASES];
} by_base;

SFX_INLINE uint64_t count_of(uint64_t counts, uint64_t code) {
    return counts >> COUNT_BITS * code & sfx_low_mask(COUNT_BITS);
}

SFX_INLINE void sort_by_base(const sfx_stretch *rows, by_base *restrict sorted,
                             sfx_implied *implied) {
    static const int64_t resets[BASES + 1][BASES] = {{SFX_NO_LCP, 0, 0, 0},
                                                     {0, SFX_NO_LCP, 0, 0},
                                                     {0, 0, SFX_NO_LCP, 0},
                                                     {0, 0, 0, SFX_NO_LCP},
                                                     {0}};
    int64_t running[BASES] = {SFX_NO_LCP, SFX_NO_LCP, SFX_NO_LCP, SFX_NO_LCP};
    uint64_t counts = 0; /* side by side: in memory, each increment would wait for the last */
    for (uint64_t i = 0, count = rows->count; i < count; i++) {
        uint16_t before = rows->preceding[i];
        int64_t lcp = (int64_t)rows->lcps[i];
#pragma omp simd
        for (size_t code = 0; code < BASES; code++) {
            int64_t least = lcp < running[code] ? lcp : running[code];
            sorted->least[i][code] = least;
            running[code] = least | resets[before][code];
        }
        sorted->rows[before][count_of(counts, before)] = (uint16_t)i;
        counts += UINT64_C(1) << COUNT_BITS * before;
    }
    for (size_t code = 0; code < BASES; code++) {
        sorted->counts[code] = count_of(counts, code);
        implied[code] = (sfx_implied){.least_after = (uint64_t)running[code]};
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
                    (uint64_t)sorted.least[list[k]][code] + 1);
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
    uint64_t least[SFX_STRETCH_BITS + 1][SFX_STRETCH];
} range_table;

SFX_INLINE void fill_ranges(range_table *restrict table, const sfx_stretch *rows) {
    uint64_t count = rows->count;
    memcpy(table->least[0], rows->lcps, count * sizeof *rows->lcps);
    for (uint64_t level = 0, half = 1; 2 * half <= count; level++, half *= 2) {
        const uint64_t *below = table->least[level];
#pragma omp simd
        for (uint64_t i = 0; i <= count - 2 * half; i++) {
            table->least[level + 1][i] = sfx_min(below[i], below[i + half]);
        }
    }
}

/* Of rows [first, end), which are at least one. */
SFX_INLINE uint64_t least_in(const range_table *table, uint64_t first, uint64_t end) {
    uint64_t level = 63 - sfx_leading_zeros(end - first);
    return sfx_min(table->least[level][first], table->least[level][end - (UINT64_C(1) << level)]);
}

SFX_HOT static void imply_codes(const sfx_stretch *given, uint64_t codes, sfx_implied *implied) {
    const sfx_stretch rows = *given;
    range_table table;
    fill_ranges(&table, &rows);
    /* The last entry takes the rows that follow nothing. */
    sums totals[SFX_MOST_CODES + 1];
    uint64_t least_before[SFX_MOST_CODES + 1];
    uint16_t counts[SFX_MOST_CODES + 1] = {0};
    uint16_t since[SFX_MOST_CODES + 1] = {0};
    for (uint64_t i = 0; i < rows.count; i++) {
        uint16_t code = rows.preceding[i];
        uint64_t least = least_in(&table, since[code], i + 1);
        uint64_t earlier = counts[code]++;
        since[code] = (uint16_t)(i + 1);
        if (earlier == 0) {
            least_before[code] = least;
            totals[code] = (sums){.positions = rows.positions[i] - 1};
        } else {
            add_row(&totals[code], rows.powers[earlier], rows.positions[i] - 1, least + 1);
        }
    }
    uint64_t least = least_in(&table, 0, rows.count);
    for (uint64_t code = 0; code < codes; code++) {
        implied[code] = (sfx_implied){.least_after = least};
        if (counts[code] > 0) {
            implied[code] = (sfx_implied){
                prints_of(&totals[code], counts[code], rows.powers), least_before[code],
                since[code] < rows.count ? least_in(&table, since[code], rows.count) : SFX_NO_LCP};
        }
    }
}

void sfx_find_implied(const sfx_stretch *rows, uint64_t codes, sfx_implied *implied) {
    if (rows->lcps == NULL) {
        imply_positions(rows, implied);
    } else if (codes == BASES) {
        imply_bases(rows, implied);
    } else {
        imply_codes(rows, codes, implied);
    }
}
