/* Puts numbers that were found in one order into another: a sorter takes each with its place. */
#ifndef SFX_BUILD_TUPLES_VALUES_H
#define SFX_BUILD_TUPLES_VALUES_H

#include "build/sort/tape.h"
#include "build/sort/tuples/sorter.h"

typedef struct {
    uint64_t place, value;
} sfx_placed;

/* Scans a sealed sorter of those, writes their values to an open tape in `width` bytes each, and
 * seals it. */
SFX_MUST_USE bool sfx_sorter_write_values(sfx_sorter *sorter, sfx_tape *tape, uint64_t width);

#endif
