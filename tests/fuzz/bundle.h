/* A bundle is a whole index as one fuzz input, and any bytes are a bundle. It starts with 8 bytes
 * of choices. Each file follows as a byte for its name, 4 for its size, and its contents. Unless
 * the choices are odd, the checksums are mended, since no fuzzer would get past them. */
#ifndef SFX_TESTS_FUZZ_BUNDLE_H
#define SFX_TESTS_FUZZ_BUNDLE_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *index; /* a folder, which lasts until the next call */
    uint64_t choices;  /* for the target to use */
} unbundled;

unbundled unbundle(const uint8_t *data, size_t size);

/* The specimens and the golden indexes. */
void write_bundles(const char *folder);

#endif
