#include "tests/support/compress.h"

#include "io/base/bits.h"
#include "tests/support/runner.h"

#include <bzlib.h>
#include <lzma.h>
#include <stdlib.h>
#include <zlib.h>
#include <zstd.h>

enum { BGZF_SIZE_AT = 16, BGZF_MOST_TEXT = 0xff00 };

/* Each of these returns the member's size. */
static size_t write_gzip(uint8_t *out, size_t room, const void *text, size_t size,
                         gz_header *header) {
    z_stream gzip = {
        .next_in = (Bytef *)text, .avail_in = (uInt)size, .next_out = out, .avail_out = (uInt)room};
    REQUIRE(deflateInit2(&gzip, 1, Z_DEFLATED, MAX_WBITS + 16, 4, Z_DEFAULT_STRATEGY) == Z_OK);
    REQUIRE(deflateSetHeader(&gzip, header) == Z_OK && deflate(&gzip, Z_FINISH) == Z_STREAM_END);
    deflateEnd(&gzip);
    return gzip.total_out;
}

static size_t write_named_gzip(uint8_t *out, size_t room, const void *text, size_t size) {
    Bytef name[] = "a name that is longer than the smallest buffer";
    return write_gzip(out, room, text, size, &(gz_header){.name = name, .hcrc = 1});
}

static size_t write_bgzf(uint8_t *out, size_t room, const void *text, size_t size) {
    Bytef extra[] = {'B', 'C', 2, 0, 0, 0};
    size = write_gzip(out, room, text, size, &(gz_header){.extra = extra, .extra_len = 6});
    REQUIRE(size - 1 <= UINT16_MAX);
    memcpy(out + BGZF_SIZE_AT, &(uint16_t){(uint16_t)(size - 1)}, sizeof(uint16_t));
    return size;
}

static size_t write_zstd(uint8_t *out, size_t room, const void *text, size_t size) {
    ZSTD_CCtx *context = ZSTD_createCCtx();
    REQUIRE(context != NULL &&
            !ZSTD_isError(ZSTD_CCtx_setParameter(context, ZSTD_c_checksumFlag, 1)));
    size = ZSTD_compress2(context, out, room, text, size);
    ZSTD_freeCCtx(context);
    REQUIRE(!ZSTD_isError(size));
    return size;
}

static size_t write_xz(uint8_t *out, size_t room, const void *text, size_t size) {
    lzma_options_lzma options;
    REQUIRE(!lzma_lzma_preset(&options, 0));
    options.dict_size = LZMA_DICT_SIZE_MIN;
    lzma_filter filters[] = {{LZMA_FILTER_LZMA2, &options}, {LZMA_VLI_UNKNOWN, NULL}};
    size_t written = 0;
    REQUIRE(lzma_stream_buffer_encode(filters, LZMA_CHECK_CRC64, NULL, text, size, out, &written,
                                      room) == LZMA_OK);
    return written;
}

static size_t write_bzip2(uint8_t *out, size_t room, const void *text, size_t size) {
    unsigned written = (unsigned)room;
    REQUIRE(BZ2_bzBuffToBuffCompress((char *)out, &written, (char *)text, (unsigned)size, 1, 0,
                                     0) == BZ_OK);
    return written;
}

static const struct {
    const char *name;
    size_t (*write)(uint8_t *out, size_t room, const void *text, size_t size);
} formats[] = {[AS_GZIP] = {"gzip", write_named_gzip},
               [AS_BGZF] = {"gzip", write_bgzf},
               [AS_ZSTD] = {"zstd", write_zstd},
               [AS_XZ] = {"xz", write_xz},
               [AS_BZIP2] = {"bzip2", write_bzip2}};

static uint8_t *make_room(blob *file, size_t room) {
    uint8_t *bytes = realloc(file->bytes, file->size + room + 1);
    REQUIRE(bytes != NULL);
    file->bytes = bytes;
    return bytes + file->size;
}

void blob_append(blob *file, const void *bytes, size_t size) {
    memcpy(make_room(file, size), bytes, size);
    file->size += size;
}

void blob_append_member(blob *file, compression format, const void *text, size_t size) {
    size_t room = size + size / 4 + SFX_KIB;
    file->size += formats[format].write(make_room(file, room), room, text, size);
}

blob compressed(compression format, const void *text, size_t size, size_t member_size) {
    blob file = {0};
    member_size = sfx_min(member_size, format == AS_BGZF ? BGZF_MOST_TEXT : size);
    for (size_t at = 0; at < size; at += member_size) {
        blob_append_member(&file, format, (const uint8_t *)text + at,
                           sfx_min(member_size, size - at));
    }
    if (format == AS_BGZF || size == 0) {
        blob_append_member(&file, format, "", 0);
    }
    return file;
}

const char *compression_name(compression format) {
    return formats[format].name;
}
