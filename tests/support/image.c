#include "tests/support/image.h"

#include "tests/support/files.h"
#include "tests/support/runner.h"

#include <stdlib.h>
#include <sys/stat.h>

void image_add(image *self, const char *name, const uint8_t *bytes, uint64_t size) {
    REQUIRE(self->count < IMAGE_MOST_FILES && strlen(name) < sizeof(sfx_file_name));
    image_file *file = &self->files[self->count++];
    *file = (image_file){.bytes = memcpy(test_alloc(size, 1), bytes, size), .size = size};
    memcpy(file->name.text, name, strlen(name));
}

static void add_from(image *self, const char *folder, const char *name) {
    uint64_t size;
    uint8_t *bytes = read_file(path_in(folder, name).text, &size);
    image_add(self, name, bytes, size);
    free(bytes);
}

image image_read(const char *folder) {
    image self = {0};
    sfx_job job = {0};
    sfx_manifest manifest;
    REQUIRE(sfx_manifest_read(&manifest, &job, folder));
    add_from(&self, folder, SFX_FILE_MANIFEST);
    for (uint64_t part = 0; part < manifest.part_count; part++) {
        add_from(&self, folder, manifest.parts[part].name.text);
    }
    sfx_manifest_free(&manifest, &job);
    return self;
}

image image_copy(const image *self) {
    image copy = {0};
    for (const image_file *file = self->files; file < self->files + self->count; file++) {
        image_add(&copy, file->name.text, file->bytes, file->size);
    }
    return copy;
}

void image_write(const image *self, const char *folder) {
    remove_path(folder);
    REQUIRE(mkdir(folder, S_IRWXU) == 0);
    for (const image_file *file = self->files; file < self->files + self->count; file++) {
        write_file(path_in(folder, file->name.text).text, file->bytes, file->size);
    }
}

void image_free(image *self) {
    while (self->count > 0) {
        free(self->files[--self->count].bytes);
    }
}

static uint64_t directory_offset(uint64_t size, uint64_t count) {
    return size - sizeof(sfx_footer) - count * sizeof(sfx_section);
}

uint64_t image_directory(const uint8_t *bytes, uint64_t size,
                         sfx_section sections[SFX_MAX_SECTIONS]) {
    uint64_t count = size < sizeof(sfx_footer) ? 0 : sfx_load64(bytes + size - sizeof(sfx_footer));
    if (count == 0 || count > SFX_MAX_SECTIONS || directory_offset(size, count) > size) {
        return 0;
    }
    memcpy(sections, bytes + directory_offset(size, count), count * sizeof *sections);
    return count;
}

static bool holds(const image_file *file, uint64_t offset, uint64_t size) {
    return offset <= file->size && size <= file->size - offset;
}

static bool is_tagged(const sfx_section *section, const char *tag) {
    return memcmp(section->tag, tag, sizeof section->tag) == 0;
}

static void mend_frames(const image_file *file, const sfx_section *table) {
    sfx_frame_entry entry;
    for (uint64_t at = 0; at + sizeof entry <= table->size; at += sizeof entry) {
        memcpy(&entry, file->bytes + table->offset + at, sizeof entry);
        if (holds(file, entry.offset, entry.size)) {
            entry.checksum = XXH3_64bits(file->bytes + entry.offset, entry.size);
        }
        memcpy(file->bytes + table->offset + at, &entry, sizeof entry);
    }
}

/* Where the footer holds its checksum. */
static uint8_t *footer_checksum(const image_file *file) {
    return file->bytes + file->size - sizeof(sfx_footer) + offsetof(sfx_footer, checksum);
}

static void mend_parts(const image *self, const image_file *manifest, const sfx_section *parts) {
    sfx_part part;
    for (uint64_t at = 0; at + sizeof part <= parts->size; at += sizeof part) {
        memcpy(&part, manifest->bytes + parts->offset + at, sizeof part);
        for (const image_file *file = self->files; file < self->files + self->count; file++) {
            if (file->size >= sizeof(sfx_footer) &&
                strncmp(file->name.text, part.name.text, sizeof part.name) == 0) {
                part.identity = (sfx_identity){file->size, sfx_load64(footer_checksum(file))};
            }
        }
        memcpy(manifest->bytes + parts->offset + at, &part, sizeof part);
    }
}

static void mend_section(const image *self, const image_file *file, sfx_section *section) {
    uint64_t padded = sfx_round_up(section->size, SFX_SECTION_ALIGNMENT);
    if (!holds(file, section->offset, sfx_max(section->size, padded))) {
        return;
    }
    if (is_tagged(section, SFX_TAG_FRAME_TABLE)) {
        mend_frames(file, section);
    } else if (is_tagged(section, SFX_TAG_PARTS)) {
        mend_parts(self, file, section);
    }
    if ((section->flags & SFX_SECTION_PIECEWISE) == 0) {
        section->checksum = XXH3_64bits(file->bytes + section->offset, padded);
    }
}

static void mend_file(const image *self, const image_file *file) {
    sfx_section sections[SFX_MAX_SECTIONS];
    uint64_t count = image_directory(file->bytes, file->size, sections);
    if (count == 0) {
        return;
    }
    for (uint64_t i = 0; i < count; i++) {
        mend_section(self, file, &sections[i]);
    }
    memcpy(file->bytes + directory_offset(file->size, count), sections, count * sizeof *sections);
    sfx_store64(footer_checksum(file), XXH3_64bits(sections, count * sizeof *sections));
}

/* The manifest's turn comes last. */
void image_mend(image *self) {
    for (uint64_t i = self->count; i-- > 0;) {
        mend_file(self, &self->files[i]);
    }
}
