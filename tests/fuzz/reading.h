/* What the targets for the readers share. The first bytes of an input choose how it is read, and
 * the rest is the file. */
#ifndef SFX_TESTS_FUZZ_READING_H
#define SFX_TESTS_FUZZ_READING_H

#include "tests/fuzz/target.h"
#include "tests/support/compress.h"
#include "tests/support/random.h"

enum { CHOICE_SIZE = 8 };

/* Reads `start` and then the input's file as a sequence file. The outcome must not depend on buffer
 * sizes, vector kernels or threads, nor on whether and how the bytes are then compressed. */
int fuzz_reading(const char *start, const uint8_t *data, size_t size);

/* `number` makes the choices too. */
void write_seed(const char *folder, uint64_t number, const blob *file);

/* `start`, and then up to 30 of the parts. */
blob joined_at_random(rng *random, const char *start, const char *const *parts, size_t count);

#endif
