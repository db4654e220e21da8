#include "build/verify/induction.h"

#include "io/base/machine.h"

/* A stretch's sums of products fit 128 bits, and its powers the first cache. */
enum { STRETCH = 512 };

#define NO_LCP INT64_MAX

typedef struct {
    sfx_uint128 positions;
    sfx_uint128 lcps;
} sums;

static uint64_t reduce(sfx_uint128 sum) {
    return sfx_mod(((uint64_t)sum & SFX_PRIME) + ((uint64_t)(sum >> 61) & SFX_PRIME) +
                   (uint64_t)(sum >> 122));
}

static sfx_row_prints prints_of(const sums *sum, uint64_t count, const uint64_t *powers) {
    return (sfx_row_prints){count, powers[count], reduce(sum->positions), reduce(sum->lcps)};
}

/* `first_lcp` is added to the LCP of the first row of `next`. */
static void append_prints(sfx_row_prints *prints, const sfx_row_prints *next, uint64_t first_lcp) {
    if (prints->count == 0) {
        *prints = *next;
    } else if (next->count > 0) {
        prints->count += next->count;
        prints->positions =
            sfx_mod(prints->positions + sfx_mod_mul(prints->power, next->positions));
        prints->lcps = sfx_mod(prints->lcps + sfx_mod_mul(prints->power, next->lcps + first_lcp));
        prints->power = sfx_mod_mul(prints->power, next->power);
    }
}

static void append_implied(sfx_implied *run, const sfx_implied *next) {
    if (next->rows.count == 0) {
        run->least_after = sfx_min(run->least_after, next->least_after);
        return;
    }
    uint64_t between = sfx_min(run->least_after, next->least_before);
    run->least_before = run->rows.count == 0 ? between : run->least_before;
    run->least_after = next->least_after;
    append_prints(&run->rows, &next->rows, between + 1);
}

void sfx_induction_append(sfx_induction *run, const sfx_induction *next) {
    if (run->count == 0 || next->count == 0) {
        *run = run->count == 0 ? *next : *run;
        return;
    }
    run->count += next->count;
    run->misplaced_terminators += next->misplaced_terminators;
    append_prints(&run->own, &next->own, 0);
    for (size_t code = 0; code < SFX_BASE_CODES; code++) {
        append_implied(&run->implied[code], &next->implied[code]);
    }
}

bool sfx_induction_holds(const sfx_induction *all) {
    sfx_row_prints implied = {0};
    for (size_t code = 0; code < SFX_BASE_CODES; code++) {
        append_prints(&implied, &all->implied[code].rows, 0);
    }
    return all->misplaced_terminators == 0 && implied.count == all->own.count &&
           implied.positions == all->own.positions && implied.lcps == all->own.lcps;
}

/* Some rows of a frame. */
typedef struct {
    uint64_t count;
    const uint64_t *positions;
    const uint64_t *lcps;
    const uint8_t *befores;
} stretch;

SFX_INLINE sums sum_up(const uint64_t *positions, const uint64_t *lcps, uint64_t count,
                       const uint64_t *powers) {
    sums sum = {0};
    for (uint64_t i = 0; i < count; i++) {
        sum.positions += (sfx_uint128)powers[i] * positions[i];
        sum.lcps += (sfx_uint128)powers[i] * lcps[i];
    }
    return sum;
}

/* Each symbol's rows, and for every row and symbol the least LCP since that symbol's last row. */
typedef struct {
    _Alignas(32) int64_t least[STRETCH][SFX_BASE_CODES];
    uint16_t rows[SFX_BASE_CODES + 1][STRETCH];
    uint64_t counts[SFX_BASE_CODES + 1];
} by_symbol;

SFX_INLINE void sort_by_symbol(const stretch *rows, by_symbol *restrict sorted,
                               sfx_implied *implied) {
    static const int64_t resets[SFX_BASE_CODES + 1][SFX_BASE_CODES] = {
        {NO_LCP, 0, 0, 0}, {0, NO_LCP, 0, 0}, {0, 0, NO_LCP, 0}, {0, 0, 0, NO_LCP}, {0}};
    int64_t running[SFX_BASE_CODES] = {NO_LCP, NO_LCP, NO_LCP, NO_LCP};
    memset(sorted->counts, 0, sizeof sorted->counts);
    for (uint64_t i = 0, count = rows->count; i < count; i++) {
        uint8_t before = rows->befores[i];
        int64_t lcp = (int64_t)rows->lcps[i];
#pragma omp simd
        for (size_t code = 0; code < SFX_BASE_CODES; code++) {
            int64_t least = lcp < running[code] ? lcp : running[code];
            sorted->least[i][code] = least;
            running[code] = least | resets[before][code];
        }
        sorted->rows[before][sorted->counts[before]++] = (uint16_t)i;
    }
    for (size_t code = 0; code < SFX_BASE_CODES; code++) {
        implied[code].least_after = (uint64_t)running[code];
    }
}

SFX_HOT static void imply(const stretch *rows, const uint64_t *powers, sfx_implied *implied) {
    by_symbol sorted;
    sort_by_symbol(rows, &sorted, implied);
    for (size_t code = 0; code < SFX_BASE_CODES; code++) {
        const uint16_t *list = sorted.rows[code];
        sums sum = {0};
        if (sorted.counts[code] > 0) {
            implied[code].least_before = (uint64_t)sorted.least[list[0]][code];
            sum.positions = rows->positions[list[0]] - 1;
        }
        for (uint64_t k = 1; k < sorted.counts[code]; k++) {
            sum.positions += (sfx_uint128)powers[k] * (rows->positions[list[k]] - 1);
            sum.lcps += (sfx_uint128)powers[k] * ((uint64_t)sorted.least[list[k]][code] + 1);
        }
        implied[code].rows = prints_of(&sum, sorted.counts[code], powers);
    }
}

/* Checks the terminators that rows [first, end) begin with, and returns the row after them. One
 * that comes later is implied by no row. */
static uint64_t pass_terminators(const sfx_rows *rows, uint64_t first, uint64_t end,
                                 uint64_t *misplaced) {
    uint64_t row = first;
    for (; row < end && rows->heads[row] == 0; row++) {
        uint64_t head = sfx_head_before(rows, row);
        uint64_t position = sfx_position_before(rows, row);
        bool follows =
            rows->first_rank + row == 0 || (head == 0 && position < rows->positions[row]);
        *misplaced += !follows || rows->lcps[row] != 0;
    }
    return row;
}

SFX_HOT sfx_induction sfx_induction_of(const sfx_rows *rows, uint64_t base) {
    uint64_t powers[STRETCH + 1];
    powers[0] = 1;
    powers[1] = base;
    for (uint64_t i = 2; i <= STRETCH; i++) {
        powers[i] = sfx_mod_mul(powers[i / 2], powers[i - i / 2]);
    }
    sfx_induction all = {0};
    for (uint64_t first = 0; first < rows->count; first += STRETCH) {
        uint64_t end = sfx_min(first + STRETCH, rows->count);
        sfx_induction run = {.count = end - first};
        uint64_t own = pass_terminators(rows, first, end, &run.misplaced_terminators);
        sums sum = sum_up(rows->positions + own, rows->lcps + own, end - own, powers);
        run.own = prints_of(&sum, end - own, powers);
        imply(&(stretch){end - first, rows->positions + first, rows->lcps + first,
                         rows->befores + first},
              powers, run.implied);
        sfx_induction_append(&all, &run);
    }
    return all;
}
