/* An image is the files of an index in memory, where a test can change any byte. */
#ifndef SFX_TESTS_IMAGE_H
#define SFX_TESTS_IMAGE_H

#include "io/format/manifest.h"

enum { IMAGE_MOST_FILES = 16 };

typedef struct {
    sfx_file_name name;
    uint8_t *bytes;
    uint64_t size;
} image_file;

typedef struct {
    uint64_t count;
    image_file files[IMAGE_MOST_FILES];
} image;

/* The index must be sound. Its manifest comes first, and the rest in the order listed there. */
image image_read(const char *folder);

/* Adds a copy of the bytes. */
void image_add(image *self, const char *name, const uint8_t *bytes, uint64_t size);

image image_copy(const image *self);

/* Makes `folder` anew. */
void image_write(const image *self, const char *folder);

void image_free(image *self);

/* Copies the directory of a container, and returns its length: 0 if the footer is impossible. */
uint64_t image_directory(const uint8_t *bytes, uint64_t size,
                         sfx_section sections[SFX_MAX_SECTIONS]);

/* Makes every checksum fit the bytes that it covers, as far as those can be found. */
void image_mend(image *self);

#endif
