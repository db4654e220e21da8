/* Draws a check's random numbers, and multiplies long products modulo the prime. */
#include "build/rows/fingerprints/modular.h"

#include "io/base/machine.h"

#include <sys/random.h>

bool sfx_draw_secrets(sfx_secrets *secrets, sfx_job *job) {
    if (getentropy(secrets, sizeof *secrets) != 0) {
        return sfx_fail_errno(job, "getentropy", "draw random numbers");
    }
    secrets->base = sfx_mod(secrets->base >> 3);
    secrets->point = sfx_mod(secrets->point >> 3);
    return true;
}

/* Leaves the result below 2^62 rather than reduced, given factors below 2^62. */
SFX_INLINE uint64_t loose_product(uint64_t a, uint64_t b) {
    sfx_uint128 product = (sfx_uint128)a * b;
    uint64_t sum = ((uint64_t)product & SFX_PRIME) + (uint64_t)(product >> 61);
    return (sum & SFX_PRIME) + (sum >> 61);
}

SFX_INLINE uint64_t factor(uint64_t point, const uint64_t *values, uint64_t i) {
    return point + SFX_PRIME - (values != NULL ? values[i] : i);
}

/* Over values[i], or i itself, for i in [begin, end). Three chains hide the multiplier's latency.
 */
SFX_INLINE uint64_t product(uint64_t point, const uint64_t *values, uint64_t begin, uint64_t end) {
    uint64_t first = 1;
    uint64_t second = 1;
    uint64_t third = 1;
    for (; begin + 3 <= end; begin += 3) {
        first = loose_product(first, factor(point, values, begin));
        second = loose_product(second, factor(point, values, begin + 1));
        third = loose_product(third, factor(point, values, begin + 2));
    }
    for (; begin < end; begin++) {
        first = loose_product(first, factor(point, values, begin));
    }
    return sfx_mod_mul(sfx_mod_mul(first, second), third);
}

SFX_HOT __attribute__((nonnull)) uint64_t sfx_product_of(uint64_t point, const uint64_t *values,
                                                         uint64_t count) {
    return product(point, values, 0, count);
}

SFX_HOT uint64_t sfx_product_of_range(uint64_t point, uint64_t first, uint64_t count) {
    return product(point, NULL, first, first + count);
}
