/* Reads another tool's array, as binary integers of any width or as decimal text. */
#include "build/verify/array_file.h"

#include "suffice/build.h"

#include <inttypes.h>

enum { PIECE = 1 << 14 };

#define COPY_BUFFER (256 * SFX_KIB)

static void copy_bytes(sfx_array_file *array) {
    uint8_t bytes[PIECE];
    for (size_t size; sfx_ok(array->file.job) &&
                      (size = sfx_file_read(&array->file, bytes, sizeof bytes)) > 0;) {
        sfx_spool_write(&array->copy, bytes, size);
    }
}

static void copy_numbers(sfx_array_file *array) {
    sfx_job *job = array->file.job;
    uint8_t bytes[PIECE];
    uint64_t line = 1;
    uint64_t value = 0;
    bool in_number = false;
    for (size_t size; sfx_ok(job) && (size = sfx_file_read(&array->file, bytes, PIECE)) > 0;) {
        for (size_t i = 0; i < size; i++) {
            bool digit = bytes[i] >= '0' && bytes[i] <= '9';
            if (!digit && (bytes[i] == 0 || strchr(" \t\r\n", bytes[i]) == NULL)) {
                sfx_record_failure(job, SFX_ERROR_INPUT, "%s:%" PRIu64 ": not a decimal number",
                                   array->file.path.text, line);
            } else if (!digit && in_number) {
                sfx_spool_put(&array->copy, value);
            }
            /* A huge number stays huge. */
            value = digit ? sfx_min(value, UINT64_C(1) << 56) * 10 + bytes[i] - '0' : 0;
            in_number = digit;
            line += bytes[i] == '\n';
        }
    }
    if (in_number) {
        sfx_spool_put(&array->copy, value);
    }
}

static bool check_size(sfx_array_file *array, uint64_t size, uint32_t width, uint64_t count) {
    sfx_job *job = array->file.job;
    const char *path = array->file.path.text;
    array->width = width == SFX_WIDTH_TEXT ? sizeof(uint64_t) : (width != 0 ? width : size / count);
    if (size == count * array->width &&
        (array->width == 4 || array->width == 5 || array->width == 8)) {
        return true;
    }
    if (width == SFX_WIDTH_TEXT) {
        return sfx_fail(job, SFX_ERROR_INDEX,
                        "%s: has %" PRIu64 " entries, but the text has %" PRIu64 " bytes", path,
                        size / array->width, count);
    }
    return sfx_fail(job, SFX_ERROR_INDEX,
                    "%s: has %" PRIu64
                    " bytes, which is not %s bytes for each of the text's %" PRIu64,
                    path, size, width == 0 ? "4, 5 or 8" : "--width", count);
}

bool sfx_array_file_open(sfx_array_file *array, sfx_job *job, const char *path, uint32_t width,
                         uint64_t count) {
    *array = (sfx_array_file){0};
    if (!sfx_file_open(&array->file, job, path)) {
        return false;
    }
    uint64_t size = sfx_file_size(&array->file);
    if ((size == 0 || width == SFX_WIDTH_TEXT) && sfx_spool_open(&array->copy, job, COPY_BUFFER)) {
        if (width == SFX_WIDTH_TEXT) {
            copy_numbers(array);
        } else {
            copy_bytes(array);
        }
        size = sfx_spool_size(&array->copy);
    }
    return sfx_ok(job) && check_size(array, size, width, count);
}

void sfx_array_file_close(sfx_array_file *array) {
    sfx_file_close(&array->file);
    sfx_spool_close(&array->copy);
}

bool sfx_array_file_read(const sfx_array_file *array, uint64_t first, uint64_t count,
                         uint64_t *out) {
    uint64_t width = array->width;
    if (!(array->copy.job != NULL
              ? sfx_spool_read_at(&array->copy, first * width, out, count * width)
              : sfx_file_read_at(&array->file, first * width, out, count * width))) {
        return false;
    }
    /* Widening from the end overwrites only what has been read. */
    for (uint64_t i = count; i-- > 0;) {
        out[i] = sfx_load64((const uint8_t *)out + i * width) & UINT64_MAX >> (64 - 8 * width);
    }
    return true;
}
