#include "build/verify/field.h"

#include "io/base/machine.h"

#include <sys/random.h>

/* Independent products hide the multiplier's latency. */
enum { LANES = 4 };

bool sfx_draw_secrets(sfx_secrets *secrets, sfx_job *job) {
    if (getentropy(secrets, sizeof *secrets) != 0) {
        return sfx_fail_errno(job, "getentropy", "draw random numbers");
    }
    secrets->base = sfx_mod(secrets->base >> 3);
    secrets->point = sfx_mod(secrets->point >> 3);
    return true;
}

/* Leaves the result below 2^62 rather than reduced, given a < 2^62 and b < 2^61. */
SFX_INLINE uint64_t loose_product(uint64_t a, uint64_t b) {
    sfx_uint128 product = (sfx_uint128)a * b;
    uint64_t sum = ((uint64_t)product & SFX_PRIME) + (uint64_t)(product >> 61);
    return (sum & SFX_PRIME) + (sum >> 61);
}

SFX_INLINE uint64_t product(uint64_t point, const uint64_t *values, uint64_t first,
                            uint64_t count) {
    uint64_t lanes[LANES] = {1, 1, 1, 1};
    uint64_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        for (uint64_t lane = 0; lane < LANES; lane++) {
            uint64_t value = values != NULL ? values[i + lane] : first + i + lane;
            lanes[lane] = loose_product(lanes[lane], sfx_mod_sub(point, value));
        }
    }
    uint64_t all = sfx_mod_mul(sfx_mod_mul(lanes[0], lanes[1]), sfx_mod_mul(lanes[2], lanes[3]));
    for (; i < count; i++) {
        all = sfx_mod_mul(all, sfx_mod_sub(point, values != NULL ? values[i] : first + i));
    }
    return all;
}

SFX_HOT uint64_t sfx_product_of(uint64_t point, const uint64_t *values, uint64_t count) {
    return product(point, values, 0, count);
}

SFX_HOT uint64_t sfx_product_of_range(uint64_t point, uint64_t first, uint64_t count) {
    return product(point, NULL, first, count);
}
