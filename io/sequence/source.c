/* Joins the stages that give a file's text: the unpacker, its threads, and UTF-16 conversion. */
#include "io/sequence/source.h"

#include "io/base/memory.h"

#include <stdio.h>

#define SMALL_WINDOW SFX_MIB

/* A larger budget starts more threads, whose stacks take less than one part in this many. */
enum { BYTES_PER_STACK_BYTE = 64 };

static sfx_reading with_defaults(sfx_reading reading) {
    reading.vector_level = sfx_vector_level_up_to(reading.vector_level);
    if (reading.buffer_size == 0) {
        reading.buffer_size = SFX_READ_BUFFER;
    }
    return reading;
}

bool sfx_source_open(sfx_source *source, sfx_job *job, const char *path,
                     const sfx_reading *reading) {
    *source = (sfx_source){
        .job = job, .reading = with_defaults(*reading), .knows_encoding = reading->raw};
    if (!sfx_unpacker_open(&source->unpacker, job, path, reading)) {
        return false;
    }
    source->path = source->unpacker.stored.file.path.text;
    source->size = source->unpacker.stored.size;
    source->status = source->unpacker.status;
    if (reading->threads > 1 && source->size > source->reading.buffer_size) {
        source->ring = sfx_ring_start(&source->unpacker, &source->reading);
    }
    return sfx_ok(job);
}

static void stop_ring(sfx_source *source) {
    sfx_ring_stop(source->ring);
    source->ring = NULL;
}

void sfx_source_close(sfx_source *source) {
    stop_ring(source);
    sfx_unpacker_close(&source->unpacker);
    sfx_free(source->job, source->units);
    *source = (sfx_source){0};
}

bool sfx_refuse_window(sfx_job *job, const char *path, uint64_t window, uint64_t allowed) {
    uint64_t rest = job->memory_limit - sfx_min(job->memory_limit, allowed);
    uint64_t budget = sfx_memory_resident_for(rest + window, 1);
    budget = sfx_round_up(budget + budget / BYTES_PER_STACK_BYTE, SFX_MIB);
    return sfx_fail(job, SFX_ERROR_MEMORY,
                    "%s: its decoder alone takes %s; use --memory %s, or decompress the file first",
                    path, sfx_format_size(window).text, sfx_format_size(budget).text);
}

static void note_damage(sfx_source *source, const char *format, const char *detail) {
    if (source->problem[0] == '\0') {
        snprintf(source->problem, sizeof source->problem,
                 "the %s data is damaged%s; copy or download the file again", format, detail);
    }
}

static void note_ending(sfx_source *source) {
    const sfx_unpack_status *status = &source->status;
    const char *format = status->codec != NULL ? status->codec->name : "";
    switch (status->state) {
    case SFX_FLOW_OPEN:
    case SFX_FLOW_ENDED:
    case SFX_FLOW_STRAY:
        break;
    case SFX_FLOW_CUT_SHORT:
        note_damage(source, format, " (it is cut short)");
        break;
    case SFX_FLOW_WRONG_CHECKSUM:
        note_damage(source, format, " (it fails its checksum)");
        break;
    case SFX_FLOW_DAMAGED:
        note_damage(source, format, "");
        break;
    case SFX_FLOW_UNSUPPORTED:
        snprintf(source->problem, sizeof source->problem,
                 "the %s data needs a dictionary or a feature that is not supported; "
                 "decompress the file first",
                 format);
        break;
    case SFX_FLOW_NO_MEMORY: /* if not past the allowance, the job has failed already */
        sfx_refuse_window(source->job, source->path, status->wanted,
                          source->reading.decoder_memory);
        break;
    }
}

/* Waits for a read that finds nothing, so its place among the warnings is the same however the
 * bytes have come. */
static void tell_of_stray(sfx_source *source) {
    if (source->status.state == SFX_FLOW_STRAY && !source->told_of_stray) {
        sfx_log(source->job, SFX_LOG_WARNING, "%s: ignored stray bytes after the %s data",
                source->path, source->status.codec->name);
        source->told_of_stray = true;
    }
}

static bool has_more(sfx_source *source) {
    return source->status.state == SFX_FLOW_OPEN && sfx_poll(source->job);
}

static size_t read_some(sfx_source *source, uint8_t *out, size_t size) {
    if (source->ring == NULL) {
        size = sfx_unpack(&source->unpacker, out, size);
        source->status = source->unpacker.status;
        return size;
    }
    sfx_input_piece piece = sfx_ring_next(source->ring, size, &source->status);
    if (piece.size > 0) {
        memcpy(out, piece.bytes, piece.size);
    }
    return piece.size;
}

/* Fewer than `size` bytes come only at the end, or `promptly` with the end of a line. */
static size_t read_unpacked(sfx_source *source, uint8_t *out, size_t size, bool promptly) {
    size_t done = 0;
    promptly = promptly && source->unpacker.stored.prompt;
    while (done < size && !(promptly && memchr(out, '\n', done) != NULL) && has_more(source)) {
        done += read_some(source, out + done, size - done);
        note_ending(source);
    }
    if (done == 0) {
        tell_of_stray(source);
    }
    return done;
}

sfx_input_piece sfx_source_borrow(sfx_source *source) {
    while (has_more(source)) {
        sfx_input_piece piece = sfx_ring_next(source->ring, SIZE_MAX, &source->status);
        note_ending(source);
        if (piece.size > 0) {
            return piece;
        }
    }
    tell_of_stray(source);
    return (sfx_input_piece){0};
}

/* Converts the `got` bytes that came of `asked`. */
static size_t convert(sfx_source *source, size_t got, size_t asked, uint8_t *buffer) {
    size_t size = sfx_utf16_convert(&source->utf16, source->units, got / 2, buffer);
    if (got < asked && (got % 2 != 0 || source->utf16.pending != 0)) {
        note_damage(source, "UTF-16", " (it is cut short)");
    }
    return size;
}

static size_t read_start(sfx_source *source, uint8_t *buffer) {
    size_t size = source->reading.buffer_size;
    size_t got = read_unpacked(source, buffer, SFX_UTF16_PROBE_SIZE, true);
    source->knows_encoding = true;
    if (!sfx_utf16_detect(&source->utf16, buffer, got, source->reading.any_bytes)) {
        return source->unpacker.stored.prompt
                   ? got
                   : got + read_unpacked(source, buffer + got, size - got, false);
    }
    source->units = sfx_alloc(source->job, size);
    if (source->units == NULL) {
        return 0;
    }
    memcpy(source->units, buffer, got);
    return convert(source, got, SFX_UTF16_PROBE_SIZE, buffer);
}

size_t sfx_source_read(sfx_source *source, uint8_t *buffer) {
    if (!source->knows_encoding) {
        return read_start(source, buffer);
    }
    size_t size = source->reading.buffer_size;
    if (source->units == NULL) {
        return read_unpacked(source, buffer, size, true);
    }
    size_t asked = 2 * (size / 3 - 1);
    return convert(source, read_unpacked(source, source->units, asked, false), asked, buffer);
}

uint64_t sfx_source_digest(sfx_source *source) {
    while (source->ring != NULL && source->status.codec == NULL && has_more(source)) {
        sfx_source_borrow(source);
    }
    stop_ring(source);
    return sfx_stored_digest(&source->unpacker.stored);
}

uint64_t sfx_source_window(sfx_job *job, const char *path) {
    sfx_reading reading = {.decoder_memory = SMALL_WINDOW, .buffer_size = SFX_PAGE};
    sfx_unpacker unpacker;
    bool more = sfx_unpacker_open(&unpacker, job, path, &reading);
    for (uint8_t byte; more && unpacker.status.state == SFX_FLOW_OPEN;) {
        more = sfx_unpack(&unpacker, &byte, 1) == 0;
    }
    uint64_t window = unpacker.status.wanted;
    sfx_unpacker_close(&unpacker);
    return window;
}
