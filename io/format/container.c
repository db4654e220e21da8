/* Opens a file of an index: checks its footer and directory, and finds its sections. */
#include "io/format/container.h"

#include "io/format/layout.h"

#include <errno.h>
#include <inttypes.h>
#include <sys/stat.h>

#define READ_BUFFER (256 * SFX_KIB)

uint64_t sfx_directory_checksum(const sfx_container *container) {
    return XXH3_64bits(container->sections, container->section_count * sizeof(sfx_section));
}

static bool damaged(const sfx_container *container, const char *problem) {
    return sfx_damaged(container->file.job, container->file.path.text, problem);
}

static bool read_footer(const sfx_container *container, sfx_footer *footer) {
    const sfx_file *file = &container->file;
    uint64_t size = container->identity.size;
    if (size < sizeof *footer) {
        return damaged(container, "the file is cut short");
    }
    if (!sfx_file_read_at(file, size - sizeof *footer, footer, sizeof *footer)) {
        return false;
    }
    if (memcmp(footer->magic, SFX_MAGIC, sizeof footer->magic) != 0) {
        return damaged(container, "the file is cut short, has grown, or is no part of an index");
    }
    return footer->version == SFX_FORMAT_VERSION ||
           sfx_fail(file->job, SFX_ERROR_INDEX,
                    "%s: has format version %" PRIu64 ", and this release reads version %d",
                    file->path.text, footer->version, SFX_FORMAT_VERSION);
}

/* Sections must tile the file up to the directory, so that checksums cover every byte. */
static bool check_sections(const sfx_container *container, uint64_t directory_offset) {
    uint64_t offset = 0;
    for (uint64_t i = 0; i < container->section_count; i++) {
        const sfx_section *section = &container->sections[i];
        if (section->offset != offset || section->size > directory_offset) {
            return damaged(container, "a section is out of place");
        }
        if ((section->flags & SFX_SECTION_REQUIRED) != 0 &&
            memcmp(section->tag, SFX_TAG_BOTH_STRANDS, sizeof section->tag) != 0) {
            return sfx_fail(container->file.job, SFX_ERROR_INDEX,
                            "%s: uses a feature that needs a release after %s",
                            container->file.path.text, sfx_version());
        }
        offset += sfx_round_up(section->size, SFX_SECTION_ALIGNMENT);
    }
    return offset == directory_offset || damaged(container, "the file has the wrong size");
}

static bool read_directory(sfx_container *container) {
    sfx_footer footer;
    if (!read_footer(container, &footer)) {
        return false;
    }
    uint64_t before_footer = container->identity.size - sizeof footer;
    uint64_t size = footer.section_count * sizeof(sfx_section);
    if (footer.section_count > SFX_MAX_SECTIONS || size > before_footer) {
        return damaged(container, "the footer is wrong");
    }
    container->section_count = footer.section_count;
    container->identity.checksum = footer.checksum;
    return sfx_file_read_at(&container->file, before_footer - size, container->sections, size) &&
           (sfx_directory_checksum(container) == footer.checksum ||
            damaged(container, "the directory fails its checksum")) &&
           check_sections(container, before_footer - size);
}

/* It looks before the file is opened, since opening a pipe would wait for a writer. */
static bool check_is_plain(sfx_job *job, const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) {
        return errno == ENOENT || errno == ENOTDIR || errno == ELOOP
                   ? sfx_damaged(job, path, "the file is missing")
                   : sfx_fail_errno(job, path, "open");
    }
    return S_ISREG(status.st_mode) ||
           sfx_damaged(job, path, "a folder, pipe or device is in the file's place");
}

bool sfx_container_open(sfx_container *container, sfx_job *job, const char *folder,
                        const char *name) {
    container->file.job = NULL;
    sfx_path path;
    if (!sfx_path_format(job, &path, "%s/%s", folder, name) || !check_is_plain(job, path.text) ||
        !sfx_file_open(&container->file, job, path.text)) {
        return false;
    }
    container->identity.size = sfx_file_size(&container->file);
    return read_directory(container);
}

bool sfx_container_open_known(sfx_container *container, sfx_job *job, const char *folder,
                              const char *name, sfx_identity identity) {
    return sfx_container_open(container, job, folder, name) &&
           (memcmp(&container->identity, &identity, sizeof identity) == 0 ||
            damaged(container, "the file is not the one that this build wrote"));
}

void sfx_container_close(sfx_container *container) {
    sfx_file_close(&container->file);
}

bool sfx_container_has(const sfx_container *container, const char *tag) {
    bool found = false;
    for (uint64_t i = 0; i < container->section_count; i++) {
        found =
            found || memcmp(container->sections[i].tag, tag, sizeof container->sections->tag) == 0;
    }
    return found;
}

const sfx_section *sfx_container_section(const sfx_container *container, const char *tag,
                                         uint64_t size) {
    for (uint64_t i = 0; i < container->section_count; i++) {
        const sfx_section *section = &container->sections[i];
        if (memcmp(section->tag, tag, sizeof section->tag) == 0 &&
            (size == SFX_ANY_SIZE || size == section->size)) {
            return section;
        }
    }
    damaged(container, "a section is missing or has the wrong size");
    return NULL;
}

bool sfx_section_cursor(const sfx_container *container, const sfx_section *section,
                        uint64_t buffer_size, sfx_cursor *cursor) {
    uint64_t padding = sfx_round_up(section->size, SFX_SECTION_ALIGNMENT) - section->size;
    return sfx_cursor_on_file(cursor, &container->file, section->offset, section->size,
                              buffer_size) &&
           ((section->flags & SFX_SECTION_PIECEWISE) != 0 ||
            sfx_cursor_expect(cursor, padding, section->checksum));
}

bool sfx_container_cursor(const sfx_container *container, const char *tag, sfx_cursor *cursor) {
    *cursor = (sfx_cursor){0};
    const sfx_section *section = sfx_container_section(container, tag, SFX_ANY_SIZE);
    return section != NULL && sfx_section_cursor(container, section, READ_BUFFER, cursor);
}

bool sfx_container_read(const sfx_container *container, const char *tag, void *buffer,
                        uint64_t size) {
    sfx_cursor cursor;
    if (sfx_container_cursor(container, tag, &cursor) &&
        (sfx_cursor_left(&cursor) >= size || damaged(container, "a section is too short"))) {
        sfx_cursor_read(&cursor, buffer, size);
    }
    sfx_cursor_close(&cursor);
    return sfx_ok(container->file.job);
}

/* Reading the first byte makes closing the cursor check them all. */
static void check_section(const sfx_container *container, const sfx_section *section) {
    sfx_cursor cursor;
    if (sfx_section_cursor(container, section, READ_BUFFER, &cursor)) {
        sfx_cursor_get_short(&cursor, 1);
    }
    sfx_cursor_close(&cursor);
}

bool sfx_container_check(const sfx_container *container) {
    const sfx_job *job = container->file.job;
    for (uint64_t i = 0; sfx_ok(job) && i < container->section_count; i++) {
        if ((container->sections[i].flags & SFX_SECTION_PIECEWISE) == 0) {
            check_section(container, &container->sections[i]);
        }
    }
    return sfx_ok(job);
}
