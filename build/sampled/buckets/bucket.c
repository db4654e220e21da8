/* Sorting by key settles most suffixes, and the others are ties. */
#include "build/sampled/buckets/bucket.h"

#include "build/sampled/buckets/by_keys.h"
#include "build/sampled/buckets/giant.h"

void sfx_sort_bucket(const sfx_ties *ties, uint64_t *records, uint64_t count) {
    if (count > 0) {
        sfx_sort_by_keys(ties, &ties->keys, 0, records, count);
        (sfx_is_giant(ties, count) ? sfx_break_giant_ties : sfx_break_ties)(ties, records, count);
    }
}
