/* Sorts records of one to four words on one thread. */
#ifndef SFX_BUILD_TUPLES_IN_CACHE_H
#define SFX_BUILD_TUPLES_IN_CACHE_H

#include "build/sort/tuples/fields.h"
#include "io/base/machine.h"

/* `scratch` has room for `cached` times (words + 1) words. No two records may be equal. */
void sfx_sort_records(uint64_t *records, uint64_t count, const sfx_fields *fields,
                      uint64_t *scratch, uint64_t cached, sfx_vector_level vector_level);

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
