/* What this machine offers: vector instructions, processors and memory. */
#ifndef SFX_IO_MACHINE_H
#define SFX_IO_MACHINE_H

#include <stdint.h>

/* Compiles a plain C function once for each x86-64 level, for the loader to choose from. The
 * sanitizers cannot start under such a loader, so they run the baseline variant. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12 &&          \
    !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define SFX_HOT __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define SFX_HOT
#endif

typedef enum { SFX_VECTOR_NONE = 1, SFX_VECTOR_AVX2, SFX_VECTOR_AVX512 } sfx_vector_level;

sfx_vector_level sfx_machine_vector_level(void);

/* The machine's level, or `most` if that is lower and not 0. */
static inline sfx_vector_level sfx_vector_level_up_to(sfx_vector_level most) {
    sfx_vector_level best = sfx_machine_vector_level();
    return most != 0 && most < best ? most : best;
}

/* How many items ahead of its reads a loop should prefetch. Zen 5 is fastest when a whole batch is
 * asked for first, since more page walks then overlap. Zen 3 is fastest a few dozen ahead. AVX-512
 * stands for the newer kind; other makes are unmeasured. */
static inline uint64_t sfx_machine_lookahead(void) {
    return sfx_machine_vector_level() == SFX_VECTOR_AVX512 ? 1024 : 48;
}

/* The processors that are online, and those of them in the affinity mask. */
uint32_t sfx_machine_processors(void);
uint32_t sfx_machine_mask(void);

uint64_t sfx_machine_memory(void);

/* The most that this process has had resident, or 0 if the system does not tell. */
uint64_t sfx_machine_peak_resident(void);

/* The addresses that this process has mapped, or 0 likewise. */
uint64_t sfx_machine_addresses_used(void);

/* The soft limit on a resource, such as RLIMIT_AS; UINT64_MAX for none. */
uint64_t sfx_machine_limit(int resource);

/* What `ulimit -v` and `ulimit -d` still let this process map. */
uint64_t sfx_machine_addresses_left(void);

/* Seconds on a clock that never goes back. */
double sfx_machine_seconds(void);

#endif
