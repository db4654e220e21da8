/* Fingerprints a frame's rows and those that they imply, and joins adjacent runs of rows. */
#include "build/rows/induction/induction.h"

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
    append_prints(&run->rows, &next->rows, between == SFX_NO_LCP ? 0 : between + 1);
}

void sfx_induction_append(sfx_induction *run, const sfx_induction *next) {
    if (run->count == 0 || next->count == 0) {
        *run = run->count == 0 ? *next : *run;
        return;
    }
    run->count += next->count;
    run->misplaced_terminators += next->misplaced_terminators;
    append_prints(&run->own, &next->own, 0);
    for (size_t code = 0; code < run->codes; code++) {
        append_implied(&run->implied[code], &next->implied[code]);
    }
}

bool sfx_induction_holds(const sfx_induction *all) {
    sfx_row_prints implied = {0};
    for (size_t code = 0; code < all->codes; code++) {
        append_prints(&implied, &all->implied[code].rows, 0);
    }
    return all->misplaced_terminators == 0 && implied.count == all->own.count &&
           implied.positions == all->own.positions && implied.lcps == all->own.lcps;
}

/* Checks the terminators that rows [first, end) begin with, and returns the row after them. One
 * that comes later is implied by no row. */
static uint64_t pass_terminators(const sfx_rows *rows, uint64_t first, uint64_t end,
                                 uint64_t *misplaced) {
    if (rows->lcps == NULL) {
        /* Of one segment. Each position but the first row's is one less than another, so that row
         * must hold the last, which is the terminator. */
        return first + (rows->first_rank + first == 0);
    }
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

void sfx_induce(sfx_induction *all, const sfx_rows *rows, uint64_t base) {
    uint64_t powers[SFX_STRETCH + 1];
    powers[0] = 1;
    powers[1] = base;
    for (uint64_t i = 2; i <= sfx_min(rows->count, SFX_STRETCH); i++) {
        powers[i] = sfx_mod_mul(powers[i / 2], powers[i - i / 2]);
    }
    *all = (sfx_induction){.count = rows->count, .codes = rows->codes};
    for (size_t code = 0; code < all->codes; code++) {
        all->implied[code].least_after = SFX_NO_LCP;
    }
    for (uint64_t first = 0; first < rows->count; first += SFX_STRETCH) {
        uint64_t end = sfx_min(first + SFX_STRETCH, rows->count);
        sfx_stretch stretch = {end - first, rows->positions + first,
                               rows->lcps == NULL ? NULL : rows->lcps + first,
                               rows->preceding + first, powers};
        uint64_t after = pass_terminators(rows, first, end, &all->misplaced_terminators);
        sfx_row_prints own = sfx_own_prints(&stretch, after - first);
        append_prints(&all->own, &own, 0);
        sfx_implied implied[SFX_MOST_CODES];
        sfx_find_implied(&stretch, all->codes, implied);
        for (size_t code = 0; code < all->codes; code++) {
            append_implied(&all->implied[code], &implied[code]);
        }
    }
}
