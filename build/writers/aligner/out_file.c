/* Buffers an aligner's file, and has the disk write it while more is made. */
#include "build/writers/aligner/out_file.h"

#include "io/base/memory.h"

bool sfx_out_open(sfx_out_file *out, sfx_job *job, const char *path) {
    *out = (sfx_out_file){
        .job = job,
        .buffer = sfx_alloc(job, SFX_OUT_BUFFER + SFX_OUT_MOST_ROOM + sizeof(uint64_t))};
    return out->buffer != NULL && sfx_digest_open(&out->digest, job) &&
           (path == NULL || sfx_file_create(&out->file, job, path));
}

void sfx_out_close(sfx_out_file *out) {
    sfx_flusher_wait(&out->flusher);
    sfx_file_close(&out->file);
    sfx_digest_close(&out->digest);
    sfx_free(out->job, out->buffer);
    *out = (sfx_out_file){0};
}

static void write_buffered(sfx_out_file *out, uint64_t size) {
    uint64_t offset = out->digest.size;
    sfx_digest_add(&out->digest, out->buffer, size);
    if (sfx_poll(out->job) && out->file.job != NULL &&
        sfx_file_write_at(&out->file, offset, out->buffer, size)) {
        sfx_file_start_sync(&out->file, offset, size);
        sfx_flusher_advance(&out->flusher, &out->file, offset + size);
    }
    out->buffered -= size;
    memmove(out->buffer, out->buffer + size, out->buffered);
}

/* It writes whole pages, since one that is on its way to the disk would hold up the next write. */
void sfx_out_flush(sfx_out_file *out) {
    write_buffered(out, SFX_OUT_BUFFER);
}

bool sfx_out_finish(sfx_out_file *out, sfx_identity *identity) {
    write_buffered(out, out->buffered);
    sfx_flusher_wait(&out->flusher);
    *identity = (sfx_identity){out->digest.size, sfx_digest_value(&out->digest)};
    return sfx_ok(out->job) &&
           (out->file.job == NULL || (sfx_file_sync(&out->file) && sfx_file_close(&out->file)));
}

void sfx_out_copy(sfx_out_file *out, sfx_cursor *from, uint64_t size) {
    for (uint64_t part; size > 0 && sfx_ok(out->job); size -= part) {
        part = sfx_min(size, SFX_OUT_MOST_ROOM);
        sfx_cursor_read(from, sfx_out_room(out, part), part);
    }
}

void sfx_out_copy_section(sfx_out_file *out, const sfx_container *container, const char *tag) {
    sfx_cursor section;
    if (sfx_container_cursor(container, tag, &section)) {
        sfx_out_copy(out, &section, sfx_cursor_left(&section));
    }
    sfx_cursor_close(&section);
}
