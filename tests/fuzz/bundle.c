#include "tests/fuzz/bundle.h"

#include "tests/support/files.h"
#include "tests/support/runner.h"
#include "tests/support/specimens.h"

#include <glob.h>
#include <inttypes.h>
#include <stdio.h>

enum { FILE_HEADER = 1 + sizeof(uint32_t) };

/* No input chooses a path. */
static sfx_file_name name_of(uint8_t number) {
    static const sfx_file_name names[] = {{SFX_FILE_MANIFEST},
                                          {SFX_FILE_TEXT},
                                          {SFX_FILE_SUMMARY},
                                          {SFX_FILE_INVERSE},
                                          {SFX_FILE_DOCUMENTS}};
    return number < SFX_COUNT_OF(names) ? names[number]
                                        : sfx_shard_name(number - SFX_COUNT_OF(names));
}

static image image_from(const uint8_t *data, size_t size) {
    image files = {0};
    for (uint64_t at = sizeof(uint64_t); at + FILE_HEADER <= size && files.count < IMAGE_MOST_FILES;
         at += FILE_HEADER + files.files[files.count - 1].size) {
        uint32_t wanted;
        memcpy(&wanted, data + at + 1, sizeof wanted);
        image_add(&files, name_of(data[at]).text, data + at + FILE_HEADER,
                  sfx_min(wanted, size - at - FILE_HEADER));
    }
    return files;
}

unbundled unbundle(const uint8_t *data, size_t size) {
    static test_path folder;
    if (folder.text[0] == '\0') {
        folder = temp_folder();
    }
    uint64_t choices = size < sizeof choices ? 0 : sfx_load64(data);
    image files = image_from(data, size);
    if (choices % 2 == 0) {
        image_mend(&files);
    }
    image_write(&files, folder.text);
    image_free(&files);
    return (unbundled){folder.text, choices / 2};
}

static void put_file(FILE *out, const image_file *file) {
    uint8_t number = 0;
    while (strcmp(name_of(number).text, file->name.text) != 0) {
        REQUIRE(++number < UINT8_MAX);
    }
    uint32_t size = (uint32_t)file->size;
    fputc(number, out);
    fwrite(&size, sizeof size, 1, out);
    fwrite(file->bytes, 1, size, out);
}

/* Frees the image. */
static void write_bundle(image files, const char *folder, uint64_t number) {
    char name[32];
    snprintf(name, sizeof name, "seed-%" PRIu64, number);
    FILE *out = fopen(path_in(folder, name).text, "wb");
    REQUIRE(out != NULL);
    uint64_t choices = 2 * number;
    fwrite(&choices, sizeof choices, 1, out);
    for (uint64_t i = 0; i < files.count; i++) {
        put_file(out, &files.files[i]);
    }
    bool written = ferror(out) == 0;
    REQUIRE(fclose(out) == 0 && written);
    image_free(&files);
}

void write_bundles(const char *folder) {
    for (uint64_t number = 0; number < SPECIMENS; number++) {
        write_bundle(specimen_of(number), folder, number);
    }
    glob_t golden;
    REQUIRE(glob(SFX_GOLDEN_DIR "/v*", 0, NULL, &golden) == 0);
    for (size_t i = 0; i < golden.gl_pathc; i++) {
        write_bundle(image_read(golden.gl_pathv[i]), folder, SPECIMENS + i);
    }
    globfree(&golden);
}
