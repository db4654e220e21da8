/* Compresses bytes in every format that the reader takes. */
#ifndef SFX_TESTS_COMPRESS_H
#define SFX_TESTS_COMPRESS_H

#include <stddef.h>
#include <stdint.h>

typedef enum { AS_GZIP, AS_BGZF, AS_ZSTD, AS_XZ, AS_BZIP2, COMPRESSIONS } compression;

/* Start from all zeros, and give `bytes` to free. */
typedef struct {
    uint8_t *bytes;
    size_t size;
} blob;

void blob_append(blob *file, const void *bytes, size_t size);

/* Appends one member, with a checksum. One of BGZF holds under 64 KiB. */
void blob_append_member(blob *file, compression format, const void *text, size_t size);

/* A whole file, with a member for every `member_size` bytes of the text. */
blob compressed(compression format, const void *text, size_t size, size_t member_size);

/* As messages call it. */
const char *compression_name(compression format);

#endif
