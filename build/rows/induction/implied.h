/* What a short stretch of rows implies about the rows that begin with each code, as induction.h
 * describes. */
#ifndef SFX_BUILD_INDUCTION_IMPLIED_H
#define SFX_BUILD_INDUCTION_IMPLIED_H

#include "build/rows/fingerprints/modular.h"
#include "io/format/frame.h"

/* A stretch's sums of products fit 128 bits, and its tables the first cache. */
enum { SFX_STRETCH_BITS = 9, SFX_STRETCH = 1 << SFX_STRETCH_BITS, SFX_MOST_CODES = 256 };

/* The least of no values. */
#define SFX_NO_LCP INT64_MAX

/* Of a sequence of rows. All zeros is that of none. */
typedef struct {
    uint64_t count;
    uint64_t power; /* the base, to the count */
    uint64_t positions;
    uint64_t lcps;
} sfx_row_prints;

/* The rows implied by a run, for one code. The first one's LCP counts as 0 until it is joined. */
typedef struct {
    sfx_row_prints rows;
    uint64_t least_before; /* the least LCP in the run up to the first row that implies one */
    uint64_t least_after;  /* and after the last, or in all of the run */
} sfx_implied;

/* Some rows of a frame, with the powers of the base up to their count. */
typedef struct {
    uint64_t count;
    const uint64_t *positions;
    const uint64_t *lcps;
    const uint16_t *preceding;
    const uint64_t *powers;
} sfx_stretch;

/* The prints of the stretch's own rows, from `first` on. */
sfx_row_prints sfx_own_prints(const sfx_stretch *rows, uint64_t first);

/* Fills in an entry for each of `codes`. */
void sfx_find_implied(const sfx_stretch *rows, uint64_t codes, sfx_implied *implied);

#endif
