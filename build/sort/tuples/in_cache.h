/* Sorts records of one to four words on one thread. */
#ifndef SFX_BUILD_TUPLES_IN_CACHE_H
#define SFX_BUILD_TUPLES_IN_CACHE_H

#include "build/sort/tuples/fields.h"
#include "io/base/machine.h"

typedef struct {
    uint64_t words;
    uint64_t key_bits;
    uint64_t *scratch; /* for `cached` times (words + 1) words */
    uint64_t cached;
    sfx_vector_level vector_level;
} sfx_record_sort;

/* Sorts at most `cached` records. No two may be equal. */
void sfx_sort_records(uint64_t *records, uint64_t count, const sfx_record_sort *how);

enum { SFX_RECORD_PARTS = 64 };

/* Splits any number in place, by the first bits that vary, and writes where each part ends. False
 * if all keys are equal. */
bool sfx_split_records(uint64_t *records, uint64_t count, const sfx_record_sort *how,
                       uint64_t *ends);

/* Copies with a size that the compiler knows. */
SFX_INLINE void sfx_copy_record(uint64_t *restrict to, const uint64_t *restrict from,
                                uint64_t words) {
    if (words == 1) {
        *to = *from;
        return;
    }
    memcpy(to, from, 2 * sizeof *to);
    memcpy(to + words - 2, from + words - 2, 2 * sizeof *to);
}

#endif
