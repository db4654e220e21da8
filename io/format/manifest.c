/* Writes and reads an index's manifest, and opens other files only if they are those it lists. */
#include "io/format/manifest.h"

#include "io/base/folder.h"
#include "io/base/memory.h"

#include <errno.h>

static sfx_file_name part_name(uint64_t part) {
    static const sfx_file_name names[] = {{SFX_FILE_TEXT}, {SFX_FILE_SUMMARY}, {SFX_FILE_INVERSE}};
    return part < SFX_PART_FIRST_SHARD ? names[part] : sfx_shard_name(part - SFX_PART_FIRST_SHARD);
}

static bool list_parts(sfx_container_writer *writer, const char *folder, const sfx_facts *facts,
                       uint64_t *bytes) {
    sfx_job *job = writer->job;
    sfx_writer_begin(writer, SFX_TAG_PARTS, 0);
    uint64_t required = SFX_PART_FIRST_SHARD + facts->shards;
    sfx_path documents;
    bool optional = sfx_path_format(job, &documents, "%s/" SFX_FILE_DOCUMENTS, folder) &&
                    sfx_path_kind_of(documents.text) != SFX_PATH_MISSING;
    for (uint64_t i = 0; sfx_ok(job) && i < required + optional; i++) {
        sfx_part part = {.name = i < required ? part_name(i) : (sfx_file_name){SFX_FILE_DOCUMENTS}};
        sfx_container container;
        if (sfx_container_open(&container, job, folder, part.name.text) &&
            (i != SFX_PART_TEXT || sfx_file_sync(&container.file))) {
            part.identity = container.identity;
            *bytes += part.identity.size;
            sfx_writer_append(writer, &part, sizeof part);
        }
        sfx_container_close(&container);
    }
    return sfx_ok(job);
}

bool sfx_manifest_write(sfx_job *job, const char *folder, const sfx_facts *facts, uint64_t *bytes) {
    *bytes = 0;
    sfx_container_writer writer;
    bool written = sfx_writer_open(&writer, job, folder, SFX_FILE_MANIFEST);
    if (written) {
        sfx_writer_section(&writer, SFX_TAG_FACTS, facts, SFX_STORED_FACTS_SIZE);
        if (facts->both_strands != 0) {
            sfx_writer_begin(&writer, SFX_TAG_BOTH_STRANDS, SFX_SECTION_REQUIRED);
        }
        written = list_parts(&writer, folder, facts, bytes) &&
                  sfx_writer_finish(&writer, SFX_SYNC_NOW) && sfx_folder_sync(job, folder);
        *bytes += writer.container.identity.size;
    }
    sfx_writer_close(&writer);
    return written;
}

static bool explain_absence(sfx_job *job, const char *folder) {
    int reason = errno;
    int length = (int)strlen(folder);
    while (length > 1 && folder[length - 1] == '/') {
        length--;
    }
    sfx_path unfinished;
    if (sfx_path_format(job, &unfinished, "%.*s" SFX_UNFINISHED_SUFFIX, length, folder) &&
        sfx_path_kind_of(unfinished.text) == SFX_PATH_FOLDER) {
        return sfx_fail(job, SFX_ERROR_INDEX,
                        "%s: is not finished: its build is running, or must be run again", folder);
    }
    errno = reason;
    return sfx_fail_errno(job, folder, "open the index");
}

/* Says what `folder` is, when it has no manifest. */
static bool check_is_index(sfx_job *job, const char *folder) {
    sfx_path manifest;
    if (!sfx_path_format(job, &manifest, "%s/" SFX_FILE_MANIFEST, folder)) {
        return false;
    }
    switch (sfx_path_kind_of(folder)) {
    case SFX_PATH_MISSING:
        return explain_absence(job, folder);
    case SFX_PATH_OTHER:
        return sfx_fail(job, SFX_ERROR_INDEX,
                        "%s: is a file, but an index is a folder made by `suffice build`", folder);
    default:
        return sfx_path_kind_of(manifest.text) != SFX_PATH_MISSING || errno != ENOENT ||
               sfx_fail(job, SFX_ERROR_INDEX, "%s: is not a finished index: it has no manifest",
                        folder);
    }
}

static bool parts_valid(const sfx_manifest *manifest) {
    uint64_t known = SFX_PART_FIRST_SHARD + manifest->facts.shards;
    bool valid = manifest->part_count >= known;
    for (uint64_t i = 0; valid && i < manifest->part_count; i++) {
        const sfx_file_name *name = &manifest->parts[i].name;
        valid = name->text[sizeof name->text - 1] == '\0' && strchr(name->text, '/') == NULL &&
                (i >= known || strcmp(name->text, part_name(i).text) == 0);
    }
    return valid;
}

static bool read_sections(sfx_manifest *manifest, const sfx_container *container) {
    sfx_job *job = container->file.job;
    const sfx_section *parts = sfx_container_section(container, SFX_TAG_PARTS, SFX_ANY_SIZE);
    if (parts == NULL) {
        return false;
    }
    manifest->part_count = parts->size / sizeof(sfx_part);
    manifest->parts = sfx_alloc(job, parts->size);
    if (manifest->parts == NULL ||
        !sfx_container_read(container, SFX_TAG_PARTS, manifest->parts, parts->size) ||
        !sfx_container_read(container, SFX_TAG_FACTS, &manifest->facts, SFX_STORED_FACTS_SIZE)) {
        return false;
    }
    manifest->facts.both_strands = sfx_container_has(container, SFX_TAG_BOTH_STRANDS);
    manifest->bytes = container->identity.size;
    for (uint64_t i = 0; i < manifest->part_count; i++) {
        manifest->bytes += manifest->parts[i].identity.size;
    }
    return (sfx_facts_valid(&manifest->facts) && parts_valid(manifest)) ||
           sfx_damaged(job, container->file.path.text, "its facts are impossible");
}

bool sfx_manifest_read(sfx_manifest *manifest, sfx_job *job, const char *folder) {
    *manifest = (sfx_manifest){0};
    sfx_container container = {0};
    bool read = sfx_path_format(job, &manifest->folder, "%s", folder) &&
                check_is_index(job, folder) &&
                sfx_container_open(&container, job, folder, SFX_FILE_MANIFEST) &&
                sfx_container_check(&container) && read_sections(manifest, &container);
    sfx_container_close(&container);
    return read;
}

void sfx_manifest_free(sfx_manifest *manifest, sfx_job *job) {
    sfx_free(job, manifest->parts);
    manifest->parts = NULL;
}

uint64_t sfx_manifest_find(const sfx_manifest *manifest, const char *name) {
    uint64_t part = SFX_PART_FIRST_SHARD + manifest->facts.shards;
    while (part < manifest->part_count && strcmp(manifest->parts[part].name.text, name) != 0) {
        part++;
    }
    return part;
}

/* Either of the two files may be the stranger, so the message names both. */
bool sfx_manifest_open_part(const sfx_manifest *manifest, sfx_job *job, uint64_t part,
                            sfx_container *container) {
    const sfx_part *listed = &manifest->parts[part];
    return sfx_container_open(container, job, manifest->folder.text, listed->name.text) &&
           (memcmp(&container->identity, &listed->identity, sizeof listed->identity) == 0 ||
            sfx_fail(job, SFX_ERROR_INDEX,
                     "%s: the index is damaged: the file is not the one that %s/%s lists",
                     container->file.path.text, manifest->folder.text, SFX_FILE_MANIFEST));
}
