/* Passes the pairs of neighbours that are plainly right, which are nearly all. It never fails a
 * pair: those that it cannot pass are left for the full check. */
#ifndef SFX_BUILD_NEIGHBOURS_QUICK_PASS_H
#define SFX_BUILD_NEIGHBOURS_QUICK_PASS_H

#include "io/format/frame.h"
#include "io/text/text.h"

enum { SFX_QUICK_PASS_ROWS = 512 };

/* Rows from `first` to `end`. */
typedef struct {
    uint64_t first;
    uint64_t end;
    uint64_t too_long; /* from this LCP up, only a first look is taken; the pass may lower it */
    uint64_t count;
    uint32_t listed[SFX_QUICK_PASS_ROWS];
} sfx_quick_pass;

/* Fills in those rows' heads, and lists the rows that are left, in order. The rows must have passed
 * sfx_begin_heads, and have their heads up to `first`. */
void sfx_pass_plain_rows(const sfx_text *text, const sfx_rows *rows, sfx_quick_pass *pass);

#endif
