/* Arithmetic modulo the prime 2^61 - 1, and the random numbers of a verification. */
#ifndef SFX_BUILD_FINGERPRINTS_MODULAR_H
#define SFX_BUILD_FINGERPRINTS_MODULAR_H

#include "io/base/job.h"

#define SFX_PRIME ((UINT64_C(1) << 61) - 1)

SFX_INLINE uint64_t sfx_mod(uint64_t value) {
    value = (value & SFX_PRIME) + (value >> 61);
    return sfx_min(value, value - SFX_PRIME);
}

SFX_INLINE uint64_t sfx_mod_sub(uint64_t a, uint64_t b) {
    return sfx_min(a - b, a - b + SFX_PRIME);
}

/* Both factors are below 2^62. */
SFX_INLINE uint64_t sfx_mod_mul(uint64_t a, uint64_t b) {
    sfx_uint128 product = (sfx_uint128)a * b;
    return sfx_mod(((uint64_t)product & SFX_PRIME) + (uint64_t)(product >> 61));
}

/* For a product that several threads add factors to. */
static inline void sfx_multiply_into(_Atomic uint64_t *product, uint64_t factor) {
    uint64_t old = atomic_load(product);
    while (!atomic_compare_exchange_weak(product, &old, sfx_mod_mul(old, factor))) {
    }
}

/* Drawn once a build, and never stored in the index. */
typedef struct {
    uint64_t base;  /* of the fingerprints */
    uint64_t point; /* at which the polynomials of multisets are compared */
} sfx_secrets;

SFX_MUST_USE bool sfx_draw_secrets(sfx_secrets *secrets, sfx_job *job);

/* The product of (point - value) over values below the prime, and over a range of them. Equal
 * multisets give equal products. */
uint64_t sfx_product_of(uint64_t point, const uint64_t *values, uint64_t count);
uint64_t sfx_product_of_range(uint64_t point, uint64_t first, uint64_t count);

#endif
