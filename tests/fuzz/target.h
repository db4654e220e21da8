/* What each fuzz_NAME.c defines. */
#ifndef SFX_TESTS_FUZZ_TARGET_H
#define SFX_TESTS_FUZZ_TARGET_H

#include <stddef.h>
#include <stdint.h>

/* Tries one input and returns 0. A REQUIRE that fails is a finding. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Writes the inputs to start from, a file each. */
void write_seeds(const char *folder);

#endif
