/* Small things that every generator needs. */
#ifndef SFX_GENERATE_SUPPORT_H
#define SFX_GENERATE_SUPPORT_H

#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* The letters made at a time. */
enum { BLOCK = 1 << 16 };

_Noreturn void die(const char *problem);

/* A realloc that dies if it fails. */
void *resize(void *memory, uint64_t size);

static inline uint64_t least(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

#endif
