#include "io/sequence/source.h"

#include "io/base/memory.h"

#define INPUT_SIZE (128 * SFX_KIB)

enum { GZIP_MAGIC_SIZE = 2, GZIP_ONLY = MAX_WBITS + 16 };

static size_t read_file(sfx_source *source, uint8_t *buffer, size_t size) {
    size_t got = sfx_file_read(&source->file, buffer, size);
    sfx_digest_add(&source->digest, buffer, got);
    source->consumed += got;
    return got;
}

/* Tries to have `wanted` bytes of input at hand. */
static bool have_input(sfx_source *source, size_t wanted) {
    size_t left = source->filled - source->at;
    if (left < wanted) {
        memmove(source->input, source->input + source->at, left);
        size_t got = read_file(source, source->input + left, INPUT_SIZE - left);
        source->at = 0;
        source->filled = left + got;
    }
    return source->filled - source->at >= wanted;
}

static bool at_gzip_member(sfx_source *source) {
    return have_input(source, GZIP_MAGIC_SIZE) &&
           memcmp(source->input + source->at, "\x1f\x8b", GZIP_MAGIC_SIZE) == 0;
}

static void *allocate_for_zlib(void *job, uInt count, uInt size) {
    return sfx_alloc(job, (uint64_t)count * size);
}

static void free_for_zlib(void *job, void *memory) {
    sfx_free(job, memory);
}

bool sfx_source_open(sfx_source *source, sfx_job *job, const char *path, bool verbatim) {
    *source = (sfx_source){.job = job, .input = sfx_alloc(job, INPUT_SIZE)};
    if (source->input == NULL || !sfx_digest_open(&source->digest, job) ||
        !sfx_file_open(&source->file, job, path)) {
        return false;
    }
    source->size = sfx_file_size(&source->file);
    if (verbatim || !at_gzip_member(source)) {
        return sfx_ok(job);
    }
    source->gzip = (z_stream){.zalloc = allocate_for_zlib, .zfree = free_for_zlib, .opaque = job};
    source->compressed = inflateInit2(&source->gzip, GZIP_ONLY) == Z_OK;
    return source->compressed || sfx_fail(job, SFX_ERROR_MEMORY, "%s: cannot start zlib", path);
}

void sfx_source_close(sfx_source *source) {
    if (source->compressed) {
        inflateEnd(&source->gzip);
    }
    sfx_file_close(&source->file);
    sfx_digest_close(&source->digest);
    sfx_free(source->job, source->input);
    *source = (sfx_source){0};
}

static bool refuse_gzip(sfx_source *source, const char *problem) {
    source->finished = true;
    return sfx_fail(source->job, SFX_ERROR_INPUT,
                    "%s: the gzip data is damaged (%s); copy or download the file again",
                    source->file.path.text, problem);
}

/* Zeros between members are padding. Anything else that is no member ends the stream. */
static void start_next_member(sfx_source *source) {
    while (have_input(source, 1) && source->input[source->at] == 0) {
        source->at++;
    }
    if (at_gzip_member(source)) {
        inflateReset(&source->gzip);
        return;
    }
    source->finished = true;
    size_t left = source->filled - source->at;
    if (left == 1 && source->input[source->at] == 0x1f) {
        refuse_gzip(source, "it is cut short");
    } else if (left > 0) {
        sfx_log(source->job, SFX_LOG_WARNING, "%s: ignored stray bytes after the gzip data",
                source->file.path.text);
    }
}

static size_t read_gzip(sfx_source *source, uint8_t *buffer, size_t size) {
    z_stream *gzip = &source->gzip;
    gzip->next_out = buffer;
    gzip->avail_out = (uInt)size;
    while (gzip->avail_out > 0 && !source->finished) {
        have_input(source, 1);
        gzip->next_in = source->input + source->at;
        gzip->avail_in = (uInt)(source->filled - source->at);
        int status = inflate(gzip, Z_NO_FLUSH);
        source->at = source->filled - gzip->avail_in;
        if (status == Z_STREAM_END) {
            start_next_member(source);
        } else if (status != Z_OK) {
            refuse_gzip(source, gzip->msg != NULL ? gzip->msg : "it is cut short");
        }
    }
    return size - gzip->avail_out;
}

size_t sfx_source_read(sfx_source *source, uint8_t *buffer, size_t size) {
    if (source->compressed) {
        return read_gzip(source, buffer, size);
    }
    size_t done = sfx_min(size, source->filled - source->at);
    memcpy(buffer, source->input + source->at, done);
    source->at += done;
    if (done < size && !source->finished) {
        done += read_file(source, buffer + done, size - done);
        source->finished = done < size;
    }
    return done;
}

uint64_t sfx_source_digest(sfx_source *source) {
    while (source->consumed < source->size && read_file(source, source->input, INPUT_SIZE) > 0) {
    }
    return sfx_digest_value(&source->digest);
}
