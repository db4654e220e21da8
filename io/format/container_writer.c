/* Writes a file of an index: its sections in order, then their directory and the footer. */
#include "io/format/container.h"

#include "io/base/memory.h"

#define WRITE_BUFFER (256 * SFX_KIB)

bool sfx_writer_open(sfx_container_writer *writer, sfx_job *job, const char *folder,
                     const char *name) {
    *writer = (sfx_container_writer){.job = job};
    sfx_path path;
    if (!sfx_path_format(job, &path, "%s/%s", folder, name) ||
        !sfx_file_create(&writer->container.file, job, path.text)) {
        return false;
    }
    writer->hash = XXH3_createState();
    writer->buffer = sfx_alloc(job, WRITE_BUFFER);
    if (writer->hash == NULL) {
        return sfx_fail_memory(job, 0);
    }
    XXH3_64bits_reset(writer->hash);
    return writer->buffer != NULL;
}

void sfx_writer_close(sfx_container_writer *writer) {
    XXH3_freeState(writer->hash);
    sfx_free(writer->job, writer->buffer);
    sfx_container_close(&writer->container);
    *writer = (sfx_container_writer){0};
}

static void write_through(sfx_container_writer *writer, const void *data, uint64_t size) {
    if (sfx_ok(writer->job)) {
        sfx_file_write_at(&writer->container.file, writer->written, data, size);
    }
    writer->written += size;
}

static void flush(sfx_container_writer *writer) {
    write_through(writer, writer->buffer, writer->buffered);
    writer->buffered = 0;
}

void sfx_writer_append(sfx_container_writer *writer, const void *data, uint64_t size) {
    XXH3_64bits_update(writer->hash, data, size);
    if (writer->buffered + size > WRITE_BUFFER) {
        flush(writer);
    }
    if (size > WRITE_BUFFER) {
        write_through(writer, data, size);
    } else {
        memcpy(writer->buffer + writer->buffered, data, size);
        writer->buffered += size;
    }
}

uint64_t sfx_writer_reserve(sfx_container_writer *writer, uint64_t size) {
    flush(writer);
    writer->written += size;
    return writer->written - size;
}

uint64_t sfx_writer_reserve_for(sfx_container_writer *writer, const void *data, uint64_t size) {
    XXH3_64bits_update(writer->hash, data, size);
    return sfx_writer_reserve(writer, size);
}

static void end_section(sfx_container_writer *writer) {
    static const uint8_t zeros[SFX_SECTION_ALIGNMENT] = {0};
    if (writer->container.section_count == 0) {
        return;
    }
    sfx_section *section = &writer->container.sections[writer->container.section_count - 1];
    section->size = writer->written + writer->buffered - section->offset;
    sfx_writer_append(writer, zeros, sfx_round_up(section->size, sizeof zeros) - section->size);
    bool piecewise = (section->flags & SFX_SECTION_PIECEWISE) != 0;
    section->checksum = piecewise ? 0 : XXH3_64bits_digest(writer->hash);
}

void sfx_writer_begin(sfx_container_writer *writer, const char *tag, uint32_t flags) {
    end_section(writer);
    sfx_section *section = &writer->container.sections[writer->container.section_count++];
    *section = (sfx_section){.flags = flags, .offset = writer->written + writer->buffered};
    memcpy(section->tag, tag, sizeof section->tag);
    XXH3_64bits_reset(writer->hash);
}

void sfx_writer_section(sfx_container_writer *writer, const char *tag, const void *data,
                        uint64_t size) {
    sfx_writer_begin(writer, tag, 0);
    sfx_writer_append(writer, data, size);
}

void sfx_writer_append_spool(sfx_container_writer *writer, const sfx_spool *spool) {
    sfx_cursor cursor;
    if (sfx_cursor_on_spool(&cursor, spool, 0, WRITE_BUFFER)) {
        const uint8_t *bytes;
        for (uint64_t size; (size = sfx_cursor_borrow(&cursor, WRITE_BUFFER, &bytes)) > 0;) {
            sfx_writer_append(writer, bytes, size);
        }
        sfx_cursor_close(&cursor);
    }
}

void sfx_writer_section_from(sfx_container_writer *writer, const char *tag,
                             const sfx_spool *spool) {
    sfx_writer_begin(writer, tag, 0);
    sfx_writer_append_spool(writer, spool);
}

bool sfx_writer_finish(sfx_container_writer *writer, sfx_sync sync) {
    sfx_container *container = &writer->container;
    end_section(writer);
    sfx_footer footer = {.section_count = container->section_count,
                         .checksum = sfx_directory_checksum(container),
                         .version = SFX_FORMAT_VERSION,
                         .magic = SFX_MAGIC};
    sfx_writer_append(writer, container->sections, container->section_count * sizeof(sfx_section));
    sfx_writer_append(writer, &footer, sizeof footer);
    flush(writer);
    container->identity = (sfx_identity){.size = writer->written, .checksum = footer.checksum};
    if (sync == SFX_SYNC_SOON) {
        sfx_file_start_sync(&container->file, 0, writer->written);
    }
    return sfx_ok(writer->job) && (sync != SFX_SYNC_NOW || sfx_file_sync(&container->file)) &&
           sfx_file_close(&container->file);
}
