/* The bulk of a human-like genome: unique sequence in upper case, with interspersed repeats and
 * microsatellites in lower case. */
#ifndef SFX_GENERATE_REPEATS_H
#define SFX_GENERATE_REPEATS_H

#include <stdint.h>

/* No element is longer than MAX_ELEMENT. */
enum { FAMILY_COUNT = 7, MAX_ELEMENT = 6100 };

typedef struct {
    char consensus[FAMILY_COUNT][MAX_ELEMENT];
} repeat_library;

void repeats_invent(repeat_library *library, uint64_t *state);

/* Fills `length` bases, and may write MAX_ELEMENT more. */
void repeats_fill(const repeat_library *library, char *bases, uint64_t length, uint64_t *state);

#endif
